package org.costate.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page's scripts, from the class path: our own modules, and libraries from WebJars. */
final class Scripts {
    private static final Pattern IMPORT = Pattern.compile(" from \"([\\w./]+)\";");
    private static final String D3 = "d3";

    private static final String THREE = "three";
    private static final String THREE_CORE = "three.core.min.js";
    private static final Map<String, String> THREE_MODULES = Map.of(
            "three",
            "build/three.module.min.js",
            THREE_CORE,
            "build/three.core.min.js",
            "three/BufferGeometryUtils.js",
            "examples/jsm/utils/BufferGeometryUtils.js",
            "three/OrbitControls.js",
            "examples/jsm/controls/OrbitControls.js");

    private Scripts() {}

    /** These modules and all that they import, by name. */
    static Map<String, byte[]> modules(List<String> entries) {
        Map<String, byte[]> modules = new LinkedHashMap<>();
        Deque<String> wanted = new ArrayDeque<>(entries);
        for (String name = wanted.poll(); name != null; name = wanted.poll()) {
            if (modules.containsKey(name)) {
                continue;
            }
            String library = THREE_MODULES.get(name);
            byte[] text = library == null ? own(name) : webJar(THREE, library);
            modules.put(name, text);
            if (name.equals(THREE)) {
                wanted.add(THREE_CORE);
            }
            Matcher imports = IMPORT.matcher(library == null ? new String(text, UTF_8) : "");
            while (imports.find()) {
                wanted.add(imports.group(1));
            }
        }
        return modules;
    }

    /** No module: it defines the global {@code d3}. */
    static byte[] d3() {
        return webJar(D3, "dist/d3.min.js");
    }

    /** The libraries' licences, which ask to be in every copy. */
    static byte[] notices() {
        ByteArrayOutputStream notices = new ByteArrayOutputStream();
        for (String library : List.of(D3, THREE)) {
            notices.writeBytes((library + "\n").getBytes(UTF_8));
            notices.writeBytes(webJar(library, "LICENSE"));
        }
        return notices.toByteArray();
    }

    static byte[] own(String name) {
        return resource("/org/costate/report/" + name);
    }

    private static byte[] webJar(String artifact, String file) {
        Properties pom = new Properties();
        try {
            pom.load(new ByteArrayInputStream(
                    resource("/META-INF/maven/org.webjars.npm/" + artifact + "/pom.properties")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return resource("/META-INF/resources/webjars/" + artifact + "/" + pom.getProperty("version") + "/" + file);
    }

    private static byte[] resource(String path) {
        try (InputStream in = Scripts.class.getResourceAsStream(path)) {
            if (in == null) {
                throw new FileNotFoundException(path);
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + path + " from the class path", e);
        }
    }
}
