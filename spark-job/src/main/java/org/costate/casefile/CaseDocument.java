package org.costate.casefile;

import java.io.IOException;
import java.io.Reader;
import java.util.List;
import org.costate.files.Location;
import org.costate.files.TextFiles;
import org.costate.form.Source;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;

/** The TOML of a case file. It can be changed and written again with the user's layout and comments. */
final class CaseDocument {
    /** The parser holds a tree of the whole text, which is hundreds of times larger. */
    static final int MOST_CHARACTERS = 2_000_000;

    private final String file;
    private final List<String> lines;
    private final TomlParseResult toml;

    private CaseDocument(String file, String text) {
        this.file = file;
        this.lines = text.lines().toList();
        this.toml = Toml.parse(text);
    }

    /** Reads the file, applies the overrides and checks the result against the format. */
    static CaseDocument read(Location file, List<String> overrides) {
        return parse(file.toString(), text(file), overrides);
    }

    /** Likewise from text, which messages call by some name. */
    static CaseDocument parse(String name, String text, List<String> overrides) {
        if (text.length() > MOST_CHARACTERS) {
            throw new InputException(Place.of(name), "a case holds at most " + MOST_CHARACTERS + " characters");
        }
        CaseDocument document =
                new CaseDocument(name, text.replace("\r\n", "\n").replace('\r', '\n'));
        if (document.toml.hasErrors()) {
            throw document.explain(document.toml.errors().get(0));
        }
        overrides.forEach(override -> Overrides.apply(override, document.toml));
        FormatCheck.check(document.root(), CaseFormat.CASE);
        return document;
    }

    Node root() {
        return new Node(this, "", new Source("", Place.of(file)), toml, Place.of(file), false);
    }

    String toToml() {
        return toml.toToml();
    }

    Place place(TomlPosition position) {
        return new Place(file, position.line(), position.column());
    }

    /** Where a string's text begins, given where its first quote stands. */
    Place insideQuotes(Place quote) {
        if (quote.line() == 0) {
            return quote;
        }
        String rest = from(quote);
        if (!rest.startsWith("\"\"\"") && !rest.startsWith("'''")) {
            return new Place(file, quote.line(), quote.column() + 1);
        }
        return rest.length() == 3
                ? new Place(file, quote.line() + 1, 1)
                : new Place(file, quote.line(), quote.column() + 3);
    }

    private String from(Place place) {
        String line = place.line() > lines.size() ? "" : lines.get(place.line() - 1);
        int skipped = Math.min(place.column() - 1, line.codePointCount(0, line.length()));
        return line.substring(line.offsetByCodePoints(0, skipped));
    }

    private InputException explain(TomlParseError error) {
        Place place = place(error.position());
        String message = String.valueOf(error.getMessage());
        return new InputException(place, "not valid TOML: " + message + advice(message, from(place)));
    }

    private static String advice(String message, String rest) {
        if (rest.indexOf(TextFiles.UNDECODED) >= 0) {
            return ". This line holds bytes that are not UTF-8. Save the file as UTF-8";
        }
        if (rest.matches("[\\u2018\\u2019\\u201c\\u201d\\u201e].*")) {
            return ". Use straight quotes, not the curly ones of a word processor";
        }
        if (rest.matches("[\\p{Z}\\p{Cf}&&[^ ]].*")) {
            return ". Replace this invisible character by an ordinary space";
        }
        if (message.contains("escape")) {
            return ". Write paths with /, or put text with backslashes in 'single quotes'";
        }
        if (rest.matches("[,.]\\d.*")) {
            return ". Write numbers like 0.5, with a point between digits";
        }
        if (message.contains("expected a value") || rest.matches("\\s*[*/^+(-].*")) {
            return ". Names and expressions need quotes, as in element = \"P2\" and nu = \"1 / Re\"";
        }
        if (message.contains("end of line")) {
            return ". Close the quotes, or use \"\"\"three\"\"\" around text of several lines";
        }
        return "";
    }

    private static String text(Location file) {
        StringBuilder text = new StringBuilder();
        try (Reader reader = TextFiles.open(file)) {
            char[] buffer = new char[8192];
            for (int read = reader.read(buffer); read >= 0; read = reader.read(buffer)) {
                if (text.append(buffer, 0, read).length() > MOST_CHARACTERS) {
                    throw file.error("a case file holds at most " + MOST_CHARACTERS + " characters. Is this one?");
                }
            }
        } catch (IOException e) {
            throw file.unreadable(e);
        }
        if (text.indexOf("$MeshFormat") == 0) {
            throw file.error("this is a mesh. Give the case file, which names its mesh under [mesh]");
        }
        return text.toString();
    }
}
