package org.costate.meshfile;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.costate.input.InputException;
import org.costate.input.Place;

/** Undoes compression with gzip, which is told from the content. */
public final class Gzip {
    private Gzip() {}

    /** The plain bytes of a stream that may be compressed. The result supports {@code mark}. */
    public static InputStream plain(InputStream in, String name) {
        try {
            BufferedInputStream buffered = new BufferedInputStream(in);
            buffered.mark(2);
            boolean compressed = (buffered.read() | buffered.read() << 8) == GZIPInputStream.GZIP_MAGIC;
            buffered.reset();
            return compressed ? new BufferedInputStream(new GZIPInputStream(buffered, 1 << 16)) : buffered;
        } catch (EOFException | ZipException e) {
            throw new InputException(Place.of(name), "the gzip header is truncated or damaged");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
