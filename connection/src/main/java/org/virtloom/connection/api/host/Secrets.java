package org.virtloom.connection.api.host;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.HostDocuments;
import org.virtloom.connection.api.ObjectCalls;
import org.virtloom.connection.calls.ListSecrets;
import org.virtloom.connection.calls.SecretGetValue;
import org.virtloom.connection.calls.SecretGetXml;
import org.virtloom.connection.calls.SecretSetValue;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.Secret;
import org.virtloom.model.host.SecretValue;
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

    public CompletableFuture<Done> setValue(HostObject secret, SecretValue value) {
        return driver.call(new SecretSetValue(ObjectCalls.SECRETS.refTo(secret), value.bytes()));
    }

    public CompletableFuture<SecretValue> value(HostObject secret) {
        return driver.call(new SecretGetValue(ObjectCalls.SECRETS.refTo(secret)))
                .thenApply(SecretValue::new);
    }
}
