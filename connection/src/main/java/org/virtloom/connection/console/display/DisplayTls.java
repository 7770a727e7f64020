package org.virtloom.connection.console.display;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.transport.ClientKey;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.transport.Link;
import org.virtloom.connection.transport.Pem;
import org.virtloom.connection.transport.Revocations;
import org.virtloom.connection.transport.StreamLink;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Text;

/**
 * TLS for a display, using the same certificates as libvirt and other viewers.
 *
 * @param protocol vnc or spice; libvirt names the certificate folder after it
 * @param checksName false if the host was verified in another way, and its name here may be only an alias
 */
public record DisplayTls(Endpoint endpoint, String protocol, boolean checksName) {
    private record Setup(SSLContext context, Revocations revocations) {}

    /** For a port that speaks TLS from its first byte. */
    public Dialer over(Dialer way) {
        return () -> {
            Link plain = way.dial();
            boolean secured = false;
            try {
                Link link = secure(plain);
                secured = true;
                return link;
            } catch (IOException e) {
                throw plain.diagnose()
                        .orElseGet(() -> new ConnectionException(Text.of("console.tls.brokeOff"), e.getMessage()));
            } finally {
                if (!secured) {
                    plain.hangUp();
                }
            }
        };
    }

    public boolean hasAuthority() {
        return !authorities().isEmpty();
    }

    public Link secure(Link plain) throws IOException {
        Setup setup = setup();
        SSLSocket socket = (SSLSocket)
                setup.context().getSocketFactory().createSocket(new LinkSocket(plain), endpoint.host(), 0, false);
        if (checksName) {
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            socket.setSSLParameters(parameters);
        }
        try {
            socket.startHandshake();
        } catch (SSLHandshakeException e) {
            if (e.getCause() instanceof CertificateException) {
                throw new ExplainedException(
                        Text.of("console.tls.untrusted", endpoint.host(), usualAuthority()), e.getMessage());
            }
            throw e;
        }
        Optional<Path> revoking = setup.revocations()
                .revoking(Stream.of(socket.getSession().getPeerCertificates())
                        .map(X509Certificate.class::cast)
                        .toList());
        if (revoking.isPresent()) {
            throw new ExplainedException(Text.of("console.tls.revoked", revoking.get()), "");
        }
        return new StreamLink(socket.getInputStream(), socket.getOutputStream(), plain);
    }

    private Setup setup() throws IOException {
        try {
            List<X509Certificate> trusted = authorities().stream()
                    .flatMap(file -> Pem.certificates(file).stream())
                    .toList();
            Revocations revocations = new Revocations(
                    places("cacrl.pem", "CA/cacrl.pem", "libvirt-" + protocol + "/ca-crl.pem", "libvirt/cacrl.pem"),
                    trusted);
            KeyStore authorities = emptyStore();
            for (X509Certificate certificate : trusted) {
                authorities.setCertificateEntry("ca" + authorities.size(), certificate);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            if (authorities.size() == 0) {
                throw new ExplainedException(Text.of("console.tls.noAuthority", usualAuthority()), "");
            }
            trust.init(authorities);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity(), trust.getTrustManagers(), null);
            return new Setup(context, revocations);
        } catch (GeneralSecurityException | ConnectionException e) {
            throw new ExplainedException(Text.of("console.tls.files", String.valueOf(e.getMessage())), "");
        }
    }

    private KeyManager[] identity() throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        char[] unprotected = "-".toCharArray();
        for (Path certificate :
                existing("clientcert.pem", "libvirt-" + protocol + "/clientcert.pem", "libvirt/clientcert.pem")) {
            Optional<Path> key = Stream.of("clientkey.pem", "private/clientkey.pem")
                    .map(certificate::resolveSibling)
                    .filter(Files::isReadable)
                    .findFirst();
            if (key.isPresent() && store.size() == 0) {
                List<X509Certificate> chain = Pem.certificates(certificate);
                store.setKeyEntry(
                        "client",
                        ClientKey.read(key.get(), chain.get(0), endpoint),
                        unprotected,
                        chain.toArray(Certificate[]::new));
            }
        }
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, unprotected);
        return keys.getKeyManagers();
    }

    private List<Path> authorities() {
        return existing("cacert.pem", "CA/cacert.pem", "libvirt-" + protocol + "/ca-cert.pem", "libvirt/cacert.pem");
    }

    private List<Path> existing(String inPkiPath, String... inStandardFolders) {
        return places(inPkiPath, inStandardFolders).stream()
                .filter(Files::isReadable)
                .toList();
    }

    private List<Path> places(String inPkiPath, String... inStandardFolders) {
        Environment environment = endpoint.environment();
        return Stream.concat(
                        endpoint.uri().parameter("pkipath").map(folder -> Path.of(folder, inPkiPath)).stream(),
                        Stream.of(
                                        environment.home().resolve(".pki"),
                                        environment.systemRoot().resolve("etc/pki"))
                                .flatMap(folder -> Stream.of(inStandardFolders).map(folder::resolve)))
                .toList();
    }

    private Path usualAuthority() {
        return endpoint.environment().home().resolve(".pki/CA/cacert.pem");
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    /** JSSE layers TLS only over a socket, and a link may be a pipe to ssh. */
    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    private static final class LinkSocket extends Socket {
        private final Link link;

        LinkSocket(Link link) {
            this.link = link;
        }

        @Override
        public boolean isConnected() {
            return true;
        }

        @Override
        public InputStream getInputStream() {
            return link.input();
        }

        @Override
        public OutputStream getOutputStream() {
            return link.output();
        }

        @Override
        public int getSoTimeout() {
            return 0;
        }

        @Override
        public int getSoLinger() {
            return -1;
        }
    }
}
