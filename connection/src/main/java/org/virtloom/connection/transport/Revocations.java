package org.virtloom.connection.transport;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The certificates that the user's revocation lists name. As in libvirt, a list is trusted because of its location, and
 * still counts when its next update is overdue.
 */
public final class Revocations {
    private final Map<Path, List<X509CRL>> lists = new LinkedHashMap<>();
    private final List<X509Certificate> authorities;

    /** A file that is absent revokes nothing. One that cannot be read fails, since it may name this very host. */
    public Revocations(List<Path> files, List<X509Certificate> authorities) {
        this.authorities = authorities;
        files.stream()
                .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
                .forEach(file -> lists.put(file, Pem.revocationLists(file)));
    }

    /** The file that revokes a certificate of the chain, or one of the authorities above it. */
    public Optional<Path> revoking(List<X509Certificate> chain) {
        List<X509Certificate> all = new ArrayList<>(chain);
        // A host need not send an intermediate authority that the client has itself.
        for (int index = 0; index < all.size(); index++) {
            X509Certificate issued = all.get(index);
            all.addAll(authorities.stream()
                    .filter(authority -> authority.getSubjectX500Principal().equals(issued.getIssuerX500Principal())
                            && !all.contains(authority))
                    .toList());
        }
        return lists.entrySet().stream()
                .filter(entry ->
                        entry.getValue().stream().anyMatch(list -> all.stream().anyMatch(list::isRevoked)))
                .map(Map.Entry::getKey)
                .findFirst();
    }
}
