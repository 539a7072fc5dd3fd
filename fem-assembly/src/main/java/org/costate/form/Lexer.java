package org.costate.form;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.input.InputException;

/** Cuts an expression into tokens, one at a time. */
final class Lexer {
    enum Kind {
        NUMBER,
        NAME,
        QUOTED,
        SYMBOL,
        END
    }

    record Token(Kind kind, String text, int offset) {
        boolean is(String symbol) {
            return kind == Kind.SYMBOL && text.equals(symbol);
        }

        String described() {
            return kind == Kind.END ? "the end of the expression" : '"' + text + '"';
        }
    }

    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_]*+");
    private static final Pattern NUMBER = Pattern.compile("(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][+-]?[0-9]++)?");
    private static final Pattern SYMBOL = Pattern.compile("[<>]=?|[-+*/^()\\[\\],]");

    private final Source source;
    private final String text;
    private int position;

    Lexer(Source source) {
        this.source = source;
        this.text = source.text();
    }

    Token next() {
        while (position < text.length()
                && (Character.isWhitespace(text.charAt(position)) || Character.isSpaceChar(text.charAt(position)))) {
            position++;
        }
        if (position == text.length()) {
            return new Token(Kind.END, "", text.stripTrailing().length());
        }
        if (text.startsWith("**", position)) {
            throw source.error(position, "\"**\" is no operator: write \"^\" for a power, as in u^2");
        }
        char first = text.charAt(position);
        if (first == '"' || first == '\'') {
            return quoted(first);
        }
        if (first == '.' || (first >= '0' && first <= '9')) {
            return match(NUMBER, Kind.NUMBER);
        }
        return first == '_' || Character.isLetter(text.codePointAt(position))
                ? match(NAME, Kind.NAME)
                : match(SYMBOL, Kind.SYMBOL);
    }

    private Token quoted(char quote) {
        int start = position;
        int end = text.indexOf(quote, start + 1);
        if (end < 0) {
            throw source.error(start, "this quotation mark is never closed");
        }
        position = end + 1;
        return new Token(Kind.QUOTED, text.substring(start + 1, end), start);
    }

    private Token match(Pattern pattern, Kind kind) {
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            throw unexpected(text.codePointAt(position));
        }
        position = matcher.end();
        return new Token(kind, matcher.group(), matcher.start());
    }

    private InputException unexpected(int character) {
        String code = String.format(Locale.ROOT, "U+%04X", character);
        boolean visible = !Character.isISOControl(character) && Character.getType(character) != Character.FORMAT;
        String shown =
                visible ? '"' + Character.toString(character) + '"' + (character > 127 ? " (" + code + ")" : "") : code;
        return source.error(position, "unexpected character " + shown + advice(character));
    }

    private static String advice(int character) {
        return switch (character) {
            case '=' ->
                ": the weak form is one sum that equals zero, so subtract the right-hand side;"
                        + " to compare, use <, <=, > or >=";
            case '−', '–', '—' -> ": write \"-\"";
            case '×', '·', '⋅' -> ": write \"*\", dot(a, b) or cross(a, b)";
            case '²', '³' -> ": write \"^\" for a power";
            case '{', '}' -> ": group with ( ), and write a vector with [ ]";
            case '#' -> ": a comment cannot stand inside the quotes";
            case '.' ->
                ": write a component as u[0], a derivative as grad(u)[0], a transpose as transpose(A), and a dot product as dot(a, b)";
            case '|' -> ": write abs(a), or sqrt(dot(a, a)) for a vector";
            default -> "";
        };
    }
}
