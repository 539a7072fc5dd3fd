package org.costate.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.commons.text.StringEscapeUtils;
import org.costate.results.RunDirectory;
import org.costate.storage.Folder;
import org.costate.storage.Json;

/** One HTML file that holds its own style, scripts and data. A user's text enters it only as JSON, or as its title. */
final class HtmlPage {
    /** No request leaves the page, whatever a script tries. */
    private static final String POLICY =
            "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data:";

    private final String title;
    private final List<String> entries;
    private final List<byte[]> body = new ArrayList<>();

    /** The first module is run. The others are those that it may import later. */
    HtmlPage(String title, List<String> modules) {
        this.title = title.isEmpty() ? "Costate" : title;
        this.entries = modules;
    }

    void addJson(String id, Object value) {
        // In JSON a "<" can only be inside a string, where its escape means the same.
        String json = new String(Json.PLAIN.bytes(value), UTF_8).replace("<", "\\u003c");
        script("type=\"application/json\" id=\"" + id + "\"", json.getBytes(UTF_8));
    }

    void addBytes(String id, byte[] bytes) {
        script("type=\"text/plain\" id=\"" + id + "\"", Base64.getEncoder().encode(bytes));
    }

    void writeTo(Folder folder) {
        Scripts.modules(entries)
                .forEach((name, text) -> script("type=\"text/plain\" data-module=\"" + name + "\"", text));
        script("", Scripts.d3());
        script("data-entry=\"" + entries.get(0) + "\"", Scripts.own("load.js"));
        folder.write(RunDirectory.REPORT, this::write);
    }

    private void script(String attributes, byte[] text) {
        body.add(("<script " + attributes + ">").getBytes(UTF_8));
        body.add(text);
        body.add("</script>\n".getBytes(UTF_8));
    }

    private void write(OutputStream out) throws IOException {
        out.write(("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                        + "<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n"
                        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                        + "<link rel=\"icon\" href=\"data:,\">\n<title>" + StringEscapeUtils.escapeXml10(title)
                        + "</title>\n<style>\n")
                .getBytes(UTF_8));
        out.write(Scripts.own("report.css"));
        out.write("</style>\n</head>\n<body>\n<main></main>\n<noscript>This report needs JavaScript.</noscript>\n<!--\n"
                .getBytes(UTF_8));
        out.write(Scripts.notices());
        out.write("-->\n".getBytes(UTF_8));
        for (byte[] bytes : body) {
            out.write(bytes);
        }
        out.write("</body>\n</html>\n".getBytes(UTF_8));
    }
}
