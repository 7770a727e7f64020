package org.virtloom.connection.api.host;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.calls.ListSecrets;
import org.virtloom.connection.calls.SecretDefine;
import org.virtloom.connection.calls.SecretGetValue;
import org.virtloom.connection.calls.SecretGetXml;
import org.virtloom.connection.calls.SecretRef;
import org.virtloom.connection.calls.SecretSetValue;
import org.virtloom.connection.calls.SecretUndefine;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.Secret;
import org.virtloom.model.text.NaturalOrder;

/** A host's secrets. */
public record Secrets(Driver driver) {
    public CompletableFuture<List<Secret>> list() {
        return driver.call(new ListSecrets())
                .thenCompose(refs -> HostDocuments.readAll(
                        driver, refs, SecretGetXml::new, (ref, xml) -> Secret.of(ref.uuid(), xml)))
                .thenApply(all -> all.stream()
                        .sorted(Comparator.comparing(Secret::label, NaturalOrder::compare))
                        .toList());
    }

    /** A secret whose value is refused is removed again. */
    public CompletableFuture<Done> create(String xml, byte[] value) {
        return define(xml)
                .thenCompose(ref -> Futures.undoing(
                        driver.call(new SecretSetValue(ref, value)), () -> driver.call(new SecretUndefine(ref))));
    }

    public CompletableFuture<SecretRef> define(String xml) {
        return driver.call(new SecretDefine(xml));
    }

    public CompletableFuture<Done> setValue(Secret secret, byte[] value) {
        return driver.call(new SecretSetValue(ref(secret), value));
    }

    public CompletableFuture<byte[]> value(Secret secret) {
        return driver.call(new SecretGetValue(ref(secret)));
    }

    public CompletableFuture<Done> delete(Secret secret) {
        return driver.call(new SecretUndefine(ref(secret)));
    }

    public static HostDocuments.Document document(Secret secret) {
        return new HostDocuments.Document(new SecretGetXml(ref(secret)), SecretDefine::new);
    }

    // The daemon goes by the UUID alone.
    private static SecretRef ref(Secret secret) {
        return new SecretRef(secret.uuid(), 0, secret.usage());
    }
}
