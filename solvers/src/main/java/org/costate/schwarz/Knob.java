package org.costate.schwarz;

public final class Knob {
    private Knob() {}

    public static double of(String name, double standard) {
        String text = System.getProperty(name);
        return text == null ? standard : Double.parseDouble(text);
    }
}
