package org.costate.cluster.network;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The key that a team's connections prove. It travels only inside Spark's tasks, and has no text form. */
public final class Secret implements Serializable {
    static final int BYTES = 32;

    private static final long serialVersionUID = 1L;
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final String ALGORITHM = "HmacSHA256";

    private final byte[] key = randomBytes();
    private final boolean encrypts;

    /** A new key, for connections that are encrypted as well as authenticated if {@code encrypts} is set. */
    public Secret(boolean encrypts) {
        this.encrypts = encrypts;
    }

    static byte[] randomBytes() {
        byte[] bytes = new byte[BYTES];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    boolean encrypts() {
        return encrypts;
    }

    /** A proof or a key for one purpose on one connection, which the two sides' random challenges identify. */
    byte[] derive(String purpose, byte[] acceptorChallenge, byte[] diallerChallenge) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key, ALGORITHM));
            mac.update(acceptorChallenge);
            mac.update(diallerChallenge);
            return mac.doFinal(purpose.getBytes(StandardCharsets.US_ASCII));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no " + ALGORITHM, e);
        }
    }
}
