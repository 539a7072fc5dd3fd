package org.costate.meshfile;

import java.io.InputStream;
import java.util.Arrays;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.jspecify.annotations.Nullable;

/** The lines of a text file, whichever system ended them. */
public final class Lines {
    /** Some programs write a whole set on one line. */
    private static final int LONGEST = 1 << 20;

    private static final int LONGEST_NAME = 1024;
    private static final int LONGEST_SHOWN = 40;

    private final Tokens tokens;
    private final String file;
    private byte[] bytes = new byte[256];
    private int number;

    public Lines(InputStream in, String file) {
        this.tokens = new Tokens(in, file);
        this.file = file;
    }

    /** The next line that is not blank, without the white space around it, or null at the end. */
    public @Nullable String next() {
        while (tokens.peek() >= 0) {
            number += number < Integer.MAX_VALUE ? 1 : 0;
            int length = 0;
            for (int next = tokens.peek(); next >= 0 && next != '\n' && next != '\r'; next = tokens.peek()) {
                if (length == LONGEST) {
                    throw error("a line is longer than " + LONGEST + " bytes");
                }
                bytes = length < bytes.length ? bytes : Arrays.copyOf(bytes, 2 * length);
                bytes[length++] = (byte) tokens.take();
            }
            if (tokens.peek() >= 0 && tokens.take() == '\r' && tokens.peek() == '\n') {
                tokens.take();
            }
            String line = Tokens.decode(bytes, length)
                    .replace("\uFEFF", "")
                    .replace('\u00A0', ' ')
                    .trim();
            if (!line.isEmpty()) {
                return line;
            }
        }
        return null;
    }

    /** The last line that was read. */
    public Place place() {
        return Place.of(file, number);
    }

    public InputException error(String reason) {
        return new InputException(place(), reason);
    }

    public static long integer(String word, Place place) {
        try {
            return Long.parseLong(word);
        } catch (NumberFormatException e) {
            throw unexpected("a whole number", word, place);
        }
    }

    /** A decimal number, which may have Fortran's exponent D. */
    public static double real(String word, Place place) {
        try {
            char last = word.isEmpty() ? ' ' : word.charAt(word.length() - 1);
            if (Character.isDigit(last) || last == '.') {
                return Double.parseDouble(word.replace('D', 'E').replace('d', 'E'));
            }
        } catch (NumberFormatException e) {
            throw unexpected("a number", word, place);
        }
        throw unexpected("a number", word, place);
    }

    /** The name of a group, without quotes around it. */
    public static String name(String word, Place place) {
        String name = word.replace("\"", "").replaceAll("\\p{Cc}", " ").strip();
        if (name.isEmpty() || name.length() > LONGEST_NAME) {
            throw unexpected("a name of 1 to " + LONGEST_NAME + " characters", word, place);
        }
        return name;
    }

    public static InputException unexpected(String expected, String found, Place place) {
        return new InputException(place, "expected " + expected + ", but found \"" + shown(found) + "\"");
    }

    /** The start of some text from a file, fit for a message. */
    public static String shown(String text) {
        return text.substring(0, Math.min(text.length(), LONGEST_SHOWN)).replaceAll("\\p{Cc}", "?");
    }
}
