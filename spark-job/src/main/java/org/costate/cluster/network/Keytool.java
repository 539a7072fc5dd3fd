package org.costate.cluster.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Makes a key with a certificate of its own, for which Java has a program but no API. */
final class Keytool {
    private static final String ALIAS = "team";
    private static final String PASSWORD_VARIABLE = "COSTATE_KEY_PASSWORD";

    private Keytool() {}

    /** The key is on disk for a moment, in a directory of this user's alone and under a random password. */
    static Tls generate() throws IOException {
        String password = UUID.randomUUID().toString();
        Path directory = Files.createTempDirectory("costate-key");
        Path file = directory.resolve("key.p12");
        try {
            run(file, password);
            KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
            return new Tls(
                    store.getKey(ALIAS, password.toCharArray()).getEncoded(),
                    store.getCertificate(ALIAS).getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IOException("cannot read the key that keytool made (" + e + ")", e);
        } finally {
            Files.deleteIfExists(file);
            Files.delete(directory);
        }
    }

    private static void run(Path file, String password) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        command.addAll(List.of("-J-Xmx32m", "-J-XX:+UseSerialGC", "-J-XX:TieredStopAtLevel=1"));
        // Repeated hashing protects only a password that could be guessed.
        for (String count : List.of("keyPbe", "certPbe", "mac")) {
            command.add("-J-Dkeystore.pkcs12." + count + "IterationCount=1");
        }
        command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-groupname", "secp256r1", "-dname", "CN=Costate team"));
        command.addAll(List.of("-alias", ALIAS, "-startdate", "-30d", "-validity", "3650", "-storetype", "PKCS12"));
        command.addAll(List.of("-keystore", file.toString(), "-storepass:env", PASSWORD_VARIABLE));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put(PASSWORD_VARIABLE, password);
        // Options for the driver, such as another collector or an agent's port, would keep this JVM from starting.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"));
        Process process = builder.start();
        process.getOutputStream().close();
        String printed;
        try (InputStream output = process.getInputStream()) {
            printed = new String(output.readAllBytes(), UTF_8);
        }
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("cannot make a key with " + command.get(0) + ": " + printed.strip());
        }
    }
}
