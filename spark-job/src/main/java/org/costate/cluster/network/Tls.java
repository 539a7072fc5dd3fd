package org.costate.cluster.network;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * Sockets under the JDK's TLS 1.3. A team has one key, and both ends of a connection trust its certificate alone. The key
 * travels only inside Spark's tasks, and has no text form.
 */
public final class Tls implements Network {
    private static final long serialVersionUID = 1L;
    private static final String PROTOCOL = "TLSv1.3";

    /** In TLS 1.3 only such a first byte tells the dialler that its certificate was accepted. */
    private static final int WELCOME = 1;

    private final byte[] key;
    private final byte[] certificate;
    private transient @Nullable SSLSocketFactory sockets;

    Tls(byte[] key, byte[] certificate) {
        this.key = key;
        this.certificate = certificate;
    }

    public static Tls withNewKey() throws IOException {
        return Keytool.generate();
    }

    @Override
    public Port listen(String host, Duration timeout) throws IOException {
        return new ServerPort(host, this, timeout);
    }

    @Override
    public Link dial(Address address, Duration timeout) throws IOException {
        Socket socket = new Socket(Proxy.NO_PROXY);
        try {
            socket.connect(new InetSocketAddress(address.host(), address.port()), millis(timeout));
            SSLSocket secured = handshake(socket, true, timeout);
            if (secured.getInputStream().read() != WELCOME) {
                throw new IOException("the other end does not accept this team's key");
            }
            return link(secured, socket);
        } catch (IOException e) {
            Link.discard(socket);
            throw new IOException("cannot connect to " + address + " (" + e + ")", e);
        }
    }

    /** Throws unless the other end has this team's key. */
    Link accept(Socket socket, Duration timeout) throws IOException {
        SSLSocket secured = handshake(socket, false, timeout);
        secured.getOutputStream().write(WELCOME);
        return link(secured, socket);
    }

    private SSLSocket handshake(Socket socket, boolean dialled, Duration timeout) throws IOException {
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        socket.setSoTimeout(millis(timeout));
        // With no host name, neither side looks one up or resumes a session.
        SSLSocket secured = (SSLSocket) sockets().createSocket(socket, null, -1, true);
        secured.setUseClientMode(dialled);
        secured.setEnabledProtocols(new String[] {PROTOCOL});
        secured.setNeedClientAuth(true);
        secured.startHandshake();
        return secured;
    }

    /** It closes the plain socket, since the secured one would wait for a thread that is writing to a hung process. */
    private static Link link(SSLSocket secured, Socket plain) throws IOException {
        secured.setSoTimeout(0);
        return new Link(secured.getInputStream(), secured.getOutputStream(), plain);
    }

    private synchronized SSLSocketFactory sockets() throws IOException {
        if (sockets == null) {
            try {
                sockets = context().getSocketFactory();
            } catch (GeneralSecurityException e) {
                throw new IOException("this Java cannot use " + PROTOCOL + " (" + e + ")", e);
            }
        }
        return sockets;
    }

    private SSLContext context() throws GeneralSecurityException, IOException {
        Certificate own =
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(certificate));
        // The store never leaves memory. Its older type spends no time on a password.
        char[] none = {};
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, none);
        store.setKeyEntry(
                "team",
                KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(key)),
                none,
                new Certificate[] {own});
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, none);
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance(PROTOCOL);
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }

    private static int millis(Duration timeout) {
        return (int) Math.min(Integer.MAX_VALUE, timeout.toMillis());
    }
}
