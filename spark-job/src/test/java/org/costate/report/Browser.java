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
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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

    /** Opens a directory's report, and waits until it is drawn. Throws for an error in the console. */
    void openReport(Path directory) {
        open(directory.resolve("report.html"));
        while (!run("await new Promise((go) => setTimeout(go, 100)); return document.body.matches('.ready')")
                .asBoolean()) {
            List<String> errors = errors();
            if (!errors.isEmpty()) {
                throw new AssertionError(errors);
            }
        }
    }

    List<String> texts(String selector) {
        List<String> texts = new ArrayList<>();
        run("return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)", selector)
                .forEach(text -> texts.add(text.asText()));
        return texts;
    }

    String style(String selector, String property) {
        return run(
                        "return getComputedStyle(document.querySelector(arguments[0])).getPropertyValue(arguments[1])",
                        selector,
                        property)
                .asText();
    }

    /** Moves a menu or a slider. */
    void set(String within, String control, int position) {
        run("""
                const input = document.querySelector(arguments[0]);
                input[input.options ? "selectedIndex" : "value"] = arguments[1];
                input.dispatchEvent(new Event(input.options ? "change" : "input"));""", within + "[name=" + control + "]", position);
    }

    /** A digest of what the last panel within some element shows. */
    String picture(String within) {
        String drawn = run("""
                await new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)));
                const panel = document.querySelector(arguments[0]).lastElementChild;
                return panel.toDataURL?.() ?? panel.innerHTML.replace(/frame-\\d+/g, "");""", within + "figure:last-child").asText();
        return drawn.length() + ":" + drawn.hashCode();
    }

    void click(String selector) {
        post("/element/" + inView(selector).elements().next().asText() + "/click", Map.of());
    }

    /** Gives an element the focus, and presses keys. */
    void type(String selector, String keys) {
        post("/element/" + inView(selector).elements().next().asText() + "/value", Map.of("text", keys));
    }

    /** Moves the mouse to some pixels from the middle of an element. */
    void point(String selector, int right, int down) {
        mouse(List.of(Map.of("type", "pointerMove", "origin", inView(selector), "x", right, "y", down)));
    }

    /** Draws a finger down from the middle of an element, and tells how far the page has scrolled. */
    double swipeDown(String selector) {
        inView(selector);
        JsonNode at = run(
                "const { x, y, width, height } = document.querySelector(arguments[0]).getBoundingClientRect(); return [x + width / 2, y + height / 2, scrollY]",
                selector);
        for (int step = 0; step <= 4; step++) {
            command(
                    "Input.dispatchTouchEvent",
                    Map.of(
                            "type",
                            step == 0 ? "touchStart" : "touchMove",
                            "touchPoints",
                            List.of(Map.of(
                                    "x", at.get(0).asDouble(), "y", at.get(1).asDouble() + 25 * step))));
        }
        command("Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
        return run("await new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go))); return scrollY")
                        .asDouble()
                - at.get(2).asDouble();
    }

    /** The file that a click saves, in a new directory below the given one. */
    byte[] download(String selector, Path below) throws IOException {
        Path directory = Files.createTempDirectory(below, "saved");
        command("Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", directory.toString()));
        click(selector);
        for (long waited = 0; waited < 30_000; waited += 100) {
            run("await new Promise((go) => setTimeout(go, 100))");
            try (Stream<Path> files = Files.list(directory)) {
                Optional<Path> whole = files.filter(file -> file.toString().matches(".*\\.(png|svg)"))
                        .findFirst();
                if (whole.isPresent() && Files.size(whole.get()) > 0) {
                    return Files.readAllBytes(whole.get());
                }
            }
        }
        throw new IOException("nothing was saved");
    }

    /** One of the DevTools protocol's. */
    JsonNode command(String name, Map<String, Object> parameters) {
        return post("/goog/cdp/execute", Map.of("cmd", name, "params", parameters));
    }

    /** The result of a function's body, or of the promise that it returns. */
    JsonNode run(String script, Object... arguments) {
        return post("/execute/sync", Map.of("script", script, "args", List.of(arguments)));
    }

    /** Drags the mouse from the middle of an element. */
    void drag(String selector, int right, int down) {
        mouse(List.of(
                Map.of("type", "pointerMove", "origin", inView(selector), "x", 0, "y", 0),
                Map.of("type", "pointerDown", "button", 0),
                Map.of("type", "pointerMove", "origin", "pointer", "x", right, "y", down),
                Map.of("type", "pointerUp", "button", 0)));
    }

    private JsonNode inView(String selector) {
        return run("""
                const element = document.querySelector(arguments[0]);
                element.scrollIntoView({ block: "center" });
                await new Promise((go) => requestAnimationFrame(go));
                return element""", selector);
    }

    private void mouse(List<Map<String, Object>> moves) {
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
