package org.costate.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.security.auth.module.UnixSystem;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Headless Chromium, through the {@code chromedriver} on the path. It speaks WebDriver itself, because Selenium would
 * bring a Guava that is not Spark's into the class path.
 */
final class Browser implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final String FLAGS = "--headless --disable-gpu --disable-quic --no-first-run"
            + " --disable-background-networking --disable-component-update --disable-sync --disable-dev-shm-usage"
            + " --use-angle=swiftshader --enable-unsafe-swiftshader --window-size=1200,1000";

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Process driver;
    private String address;

    Browser() throws IOException {
        driver = new ProcessBuilder("chromedriver", "--port=0")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            address = "http://127.0.0.1:" + portOf(driver) + "/session";
            List<String> flags = new ArrayList<>(List.of(FLAGS.split(" ")));
            if (new UnixSystem().getUid() == 0) {
                flags.add("--no-sandbox");
            }
            Map<String, Object> wanted = Map.of(
                    "goog:chromeOptions", Map.of("args", flags),
                    "goog:loggingPrefs", Map.of("browser", "SEVERE"),
                    "timeouts", Map.of("script", PATIENCE.toMillis()));
            address += "/"
                    + post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                            .get("sessionId")
                            .asText();
        } catch (IOException | RuntimeException e) {
            end();
            throw e;
        }
    }

    void open(Path page) {
        post("/url", Map.of("url", page.toUri().toString()));
    }

    /** The result of a function's body, or of the promise that it returns. */
    JsonNode run(String script, Object... arguments) {
        return post("/execute/sync", Map.of("script", script, "args", List.of(arguments)));
    }

    /** Drags the mouse from the middle of an element. */
    void drag(String selector, int right, int down) {
        JsonNode element = run(
                "const e = document.querySelector(arguments[0]); e.scrollIntoView({block: 'center'}); return e",
                selector);
        List<Map<String, Object>> moves = List.of(
                Map.of("type", "pointerMove", "origin", element, "x", 0, "y", 0),
                Map.of("type", "pointerDown", "button", 0),
                Map.of("type", "pointerMove", "origin", "pointer", "x", right, "y", down),
                Map.of("type", "pointerUp", "button", 0));
        post("/actions", Map.of("actions", List.of(Map.of("type", "pointer", "id", "mouse", "actions", moves))));
    }

    /** The console's errors since the last call. */
    List<String> errors() {
        return post("/se/log", Map.of("type", "browser")).findValuesAsText("message").stream()
                .map(message -> message.substring(Math.max(0, message.length() - 300)))
                .toList();
    }

    @Override
    public void close() {
        try {
            send(HttpRequest.newBuilder(URI.create(address)).DELETE());
        } finally {
            end();
        }
    }

    private void end() {
        driver.descendants().forEach(ProcessHandle::destroy);
        driver.destroy();
    }

    private static int portOf(Process driver) throws IOException {
        BufferedReader out = driver.inputReader(UTF_8);
        for (String line = out.readLine(); line != null; line = out.readLine()) {
            Matcher started = Pattern.compile("successfully on port (\\d+)").matcher(line);
            if (started.find()) {
                return Integer.parseInt(started.group(1));
            }
        }
        throw new IOException("chromedriver did not start");
    }

    private JsonNode post(String path, Object body) {
        return send(HttpRequest.newBuilder(URI.create(address + path))
                .POST(HttpRequest.BodyPublishers.ofString(JSON.valueToTree(body).toString())));
    }

    private JsonNode send(HttpRequest.Builder request) {
        try {
            HttpResponse<String> response =
                    http.send(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString());
            JsonNode value = JSON.readTree(response.body()).get("value");
            if (response.statusCode() != 200) {
                throw new IllegalStateException(value.path("message").asText());
            }
            return value;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
