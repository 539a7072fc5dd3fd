package org.costate.casefile;

import java.util.List;
import java.util.Optional;

/** What may stand at one position of a case file. */
sealed interface FormatRule {
    /** The values that need no further description. */
    enum Plain implements FormatRule {
        TEXT("text in quotes"),
        EXPRESSION("a number, or an expression in quotes"),
        VALUES("a number, an expression in quotes, or a list of these"),
        NAMES("a name in quotes, or a list of these"),
        GROUPS("a group's name in quotes, its number, or a list of these"),
        FLAG("true or false");

        final String description;

        Plain(String description) {
            this.description = description;
        }
    }

    /** One of some words. */
    record Word(List<String> words) implements FormatRule {}

    /** A whole number from {@code least} to {@code most}. */
    record Count(int least, int most) implements FormatRule {}

    /** A finite number above {@code above} and below {@code below}. */
    record Real(double above, double below) implements FormatRule {}

    /** An array of {@code least} to {@code most} items. */
    record Items(FormatRule item, int least, int most) implements FormatRule {}

    /** One of some words, or a whole number. */
    record WordOrCount(Word word, Count count) implements FormatRule {}

    /** A table whose keys the user chooses. */
    record Named(FormatRule entry) implements FormatRule {}

    /** A table with fixed keys. */
    record Table(List<Key> keys) implements FormatRule {
        Optional<Key> key(String name) {
            return keys.stream().filter(key -> key.name().equals(name)).findFirst();
        }

        List<String> names() {
            return keys.stream().map(Key::name).toList();
        }
    }

    record Key(String name, FormatRule rule, boolean required, String meaning) {}
}
