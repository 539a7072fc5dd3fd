package org.costate.team;

import java.util.List;

/** A key of the {@code [solver]} table, with the values that it takes. */
public sealed interface Setting {
    String key();

    String meaning();

    /** One of some words, the first being the default. */
    record Choice(String key, List<String> words, String meaning) implements Setting {}

    /** A whole number from {@code least} to {@code most}. */
    record Count(String key, int standard, int least, int most, String meaning) implements Setting {}

    /** A number above {@code above} and below {@code below}. */
    record Real(String key, double standard, double above, double below, String meaning) implements Setting {}
}
