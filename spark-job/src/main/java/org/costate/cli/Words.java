package org.costate.cli;

import java.util.Locale;

/** Small pieces of the console's sentences. */
final class Words {
    private Words() {}

    /** An argument of a command that the user may paste. */
    static String forShell(String argument) {
        return argument.matches("[\\w./:=@+-]+") ? argument : "'" + argument.replace("'", "'\\''") + "'";
    }

    static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }
}
