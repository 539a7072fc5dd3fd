package org.costate.cluster.network;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * One direction of an encrypted connection, as records of AES-256-GCM. The key serves this direction alone and the nonce
 * counts the records, so one that is changed, repeated, dropped or reordered fails its tag.
 */
final class Records {
    private static final int LONGEST = 1 << 14;
    private static final int TAG_BYTES = 16;

    private final SecretKeySpec key;
    private final Cipher cipher;
    private long count;

    private Records(byte[] key) {
        this.key = new SecretKeySpec(key, "AES");
        try {
            cipher = Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no AES-GCM", e);
        }
    }

    static OutputStream encrypting(OutputStream wire, byte[] key) {
        Records records = new Records(key);
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int done = 0; done < length; done += LONGEST) {
                    byte[] sealed =
                            records.next(Cipher.ENCRYPT_MODE, bytes, offset + done, Math.min(LONGEST, length - done));
                    wire.write(ByteBuffer.allocate(Integer.BYTES + sealed.length)
                            .putInt(sealed.length)
                            .put(sealed)
                            .array());
                }
            }
        };
    }

    static InputStream decrypting(InputStream wire, byte[] key) {
        Records records = new Records(key);
        DataInputStream in = new DataInputStream(wire);
        return new InputStream() {
            private ByteBuffer plain = ByteBuffer.allocate(0);

            @Override
            public int read() throws IOException {
                return filled().get() & 0xff;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                int taken = length == 0 ? 0 : Math.min(length, filled().remaining());
                plain.get(bytes, offset, taken);
                return taken;
            }

            private ByteBuffer filled() throws IOException {
                if (!plain.hasRemaining()) {
                    int length = in.readInt();
                    if (length <= TAG_BYTES || length > LONGEST + TAG_BYTES) {
                        throw new IOException("an encrypted record has an impossible length");
                    }
                    byte[] sealed = new byte[length];
                    in.readFully(sealed);
                    plain = ByteBuffer.wrap(records.next(Cipher.DECRYPT_MODE, sealed, 0, length));
                }
                return plain;
            }
        };
    }

    private byte[] next(int mode, byte[] bytes, int offset, int length) throws IOException {
        byte[] nonce = ByteBuffer.allocate(12).putLong(count++).array();
        try {
            cipher.init(mode, key, new GCMParameterSpec(8 * TAG_BYTES, nonce));
            return cipher.doFinal(bytes, offset, length);
        } catch (GeneralSecurityException e) {
            throw new IOException("an encrypted record was changed on its way", e);
        }
    }
}
