package org.virtloom.connection.transport;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Checks a host's certificate step by step, so that each failure has its own message. */
final class HostTrust extends X509ExtendedTrustManager {
    private final String host;
    private final Path authorities;
    private final Revocations revocations;
    private final Optional<X509ExtendedTrustManager> standard;
    private Optional<ConnectionException> refusal = Optional.empty();

    HostTrust(String host, PkiFiles files, boolean verifies) throws GeneralSecurityException, IOException {
        this.host = host;
        authorities = files.authority();
        if (verifies && Files.notExists(authorities)) {
            throw new ConnectionException(Text.of("connection.tls.noAuthority", authorities));
        }
        List<X509Certificate> trusted = verifies ? Pem.certificates(authorities) : List.of();
        standard = verifies ? Optional.of(trusting(trusted)) : Optional.empty();
        revocations = new Revocations(verifies ? List.of(files.revocations()) : List.of(), trusted);
    }

    Optional<ConnectionException> refusal() {
        return refusal;
    }

    static boolean isCurrent(X509Certificate certificate) {
        Instant now = Instant.now();
        return !now.isBefore(certificate.getNotBefore().toInstant())
                && !now.isAfter(certificate.getNotAfter().toInstant());
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String kind, Socket socket) throws CertificateException {
        if (standard.isEmpty()) {
            return;
        }
        Text ifItFails = isCurrent(chain[0])
                ? Text.of("connection.tls.wrongAuthority", host, authorities)
                : Text.of(
                        "connection.tls.expired",
                        host,
                        chain[0].getNotBefore().toInstant(),
                        chain[0].getNotAfter().toInstant());
        try {
            chain[0].checkValidity();
            standard.get().checkServerTrusted(chain, kind);
            Optional<Path> revoking = revocations.revoking(List.of(chain));
            if (revoking.isPresent()) {
                ifItFails = Text.of("connection.tls.revoked", host, revoking.get());
                throw new CertificateException("serial number "
                        + chain[0].getSerialNumber().toString(16) + ", issued by " + chain[0].getIssuerX500Principal());
            }
            ifItFails = Text.of("connection.tls.wrongName", host, names(chain[0]));
            standard.get().checkServerTrusted(chain, kind, socket);
        } catch (CertificateException e) {
            refusal = Optional.of(ConnectionException.needingUser(ifItFails, e.getMessage()));
            throw e;
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String kind, SSLEngine engine) throws CertificateException {
        throw onlyHosts();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String kind) throws CertificateException {
        throw onlyHosts();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String kind, Socket socket) throws CertificateException {
        throw onlyHosts();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String kind, SSLEngine engine) throws CertificateException {
        throw onlyHosts();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String kind) throws CertificateException {
        throw onlyHosts();
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }

    private static CertificateException onlyHosts() {
        return new CertificateException("only a host on a socket is checked");
    }

    private static Text names(X509Certificate certificate) throws CertificateException {
        Collection<List<?>> names = certificate.getSubjectAlternativeNames();
        return names == null
                ? Text.verbatim(certificate.getSubjectX500Principal().getName())
                : Listing.of(
                        names.stream().map(name -> String.valueOf(name.get(1))).toList());
    }

    private static X509ExtendedTrustManager trusting(List<X509Certificate> trusted)
            throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        for (X509Certificate authority : trusted) {
            store.setCertificateEntry("ca" + store.size(), authority);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(store);
        return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
    }
}
