package org.virtloom.connection.transport;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.Text;

/** Reaches a daemon over TLS, with a client certificate if the user has one. */
record TlsDialer(Endpoint endpoint) implements Dialer {
    private static final int DEFAULT_PORT = 16_514;
    private static final int HANDSHAKE_SECONDS = 18;
    private static final int ACCEPTED = 1;

    @Override
    public Link dial() {
        PkiFiles files = PkiFiles.of(endpoint.uri(), endpoint.environment());
        int port = endpoint.uri().port() == 0 ? DEFAULT_PORT : endpoint.uri().port();
        try {
            HostTrust trust =
                    new HostTrust(endpoint.host(), files, !endpoint.uri().isSet("no_verify"));
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity(files), new TrustManager[] {trust}, null);
            SocketChannel channel = new TcpDialer(endpoint.host(), port).open();
            try {
                return greet(
                        (SSLSocket)
                                context.getSocketFactory().createSocket(channel.socket(), endpoint.host(), port, true),
                        channel);
            } catch (IOException e) {
                channel.close();
                throw trust.refusal().orElseGet(() -> explain(e, files));
            }
        } catch (GeneralSecurityException | IOException e) {
            throw new ConnectionException(
                    Text.of("connection.tls.unreadable", files.certificate(), String.valueOf(e.getMessage())));
        }
    }

    private static Link greet(SSLSocket socket, SocketChannel channel) throws IOException {
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        socket.setSoTimeout(HANDSHAKE_SECONDS * 1000);
        socket.startHandshake();
        // The daemon checks the client's certificate only now, and sends one byte if it accepts it.
        try {
            if (socket.getInputStream().read() != ACCEPTED) {
                throw new EOFException("the daemon hung up after the handshake");
            }
        } catch (SocketException | SSLException e) {
            throw new EOFException(e.getMessage());
        }
        socket.setSoTimeout(0);
        return new TlsLink(socket.getInputStream(), socket.getOutputStream(), channel);
    }

    private record TlsLink(InputStream input, OutputStream output, SocketChannel channel) implements Link {
        // A daemon does not notice a second frame in a TLS record until more data arrives.
        @Override
        public boolean needsFramesApart() {
            return true;
        }

        // Closing the TLS socket would wait for a writer that is stuck on a dead link.
        @Override
        public void close() throws IOException {
            channel.close();
        }
    }

    private ConnectionException explain(IOException failure, PkiFiles files) {
        if (failure instanceof SocketTimeoutException) {
            return new ConnectionException(Text.of("connection.noAnswer", HANDSHAKE_SECONDS));
        }
        if (!(failure instanceof EOFException)
                && !String.valueOf(failure.getMessage()).matches(".*fatal alert.*(certificate|unknown_ca).*")) {
            return new ConnectionException(Text.of("connection.tls.notTls", endpoint.host()), failure.getMessage());
        }
        return new ConnectionException(
                Files.exists(files.certificate())
                        ? Text.of("connection.tls.refused", endpoint.host())
                        : Text.of("connection.tls.anonymous", endpoint.host(), files.certificate()),
                failure.getMessage());
    }

    private KeyManager[] identity(PkiFiles files) throws GeneralSecurityException, IOException {
        if (Files.notExists(files.certificate())) {
            return new KeyManager[0];
        }
        List<X509Certificate> chain = Pem.certificates(files.certificate());
        X509Certificate own = chain.get(0);
        if (!HostTrust.isCurrent(own)) {
            throw new ConnectionException(Text.of(
                    "connection.tls.clientExpired",
                    files.certificate(),
                    own.getNotBefore().toInstant(),
                    own.getNotAfter().toInstant()));
        }
        // JKS, since PKCS#12 would spend a noticeable time on protecting a key that never leaves memory.
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setKeyEntry(
                "client",
                ClientKey.read(files.key(), own, endpoint),
                new char[0],
                chain.toArray(X509Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
        factory.init(store, new char[0]);
        return factory.getKeyManagers();
    }
}
