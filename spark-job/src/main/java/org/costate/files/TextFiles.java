package org.costate.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;

/** Decodes text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
public final class TextFiles {
    /** Stands for bytes of a legacy code page. They do no harm in a comment or in a column that is not read. */
    public static final char UNDECODED = '\uFFFD';

    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final int SIGNATURE = 4;

    private TextFiles() {}

    public static BufferedReader open(Location file) throws IOException {
        String signature = signature(file);
        if (signature.startsWith("PK\3\4") || signature.startsWith("\320\317\021\340")) {
            throw file.error("this is a spreadsheet, a document or an archive, not text. Save it as CSV or plain text");
        }
        BufferedReader reader = new BufferedReader(new InputStreamReader(file.open(), charset(signature)));
        reader.mark(1);
        if (reader.read() != BYTE_ORDER_MARK) {
            reader.reset();
        }
        return reader;
    }

    /** The first bytes of a file, one to a character. */
    public static String signature(Location file) throws IOException {
        try (InputStream in = file.open()) {
            return new String(in.readNBytes(SIGNATURE), ISO_8859_1);
        }
    }

    /** Without a mark, the zero bytes of the first characters tell. */
    private static Charset charset(String signature) {
        if (signature.matches("(?s)(\377\376|[^\0]\0)\0\0")) {
            return Charset.forName("UTF-32LE");
        }
        if (signature.startsWith("\0\0")) {
            return Charset.forName("UTF-32BE");
        }
        if (signature.matches("(?s)(\377\376|[^\0]\0).*")) {
            return UTF_16LE;
        }
        return signature.matches("(?s)(\376\377|\0).*") ? UTF_16BE : UTF_8;
    }
}
