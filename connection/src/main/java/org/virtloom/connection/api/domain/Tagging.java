package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainSetMetadata;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.Tags;
import org.virtloom.model.xml.XmlElement;

/** Changes a domain's tags, in its running and its saved configuration. */
public record Tagging(Driver driver) {
    private static final int METADATA_ELEMENT = 2;

    /** Reads the tags afresh, so that those which a colleague has just given survive. */
    public CompletableFuture<Done> change(Domain domain, List<String> added, List<String> removed) {
        return new Editing(driver).read(domain, false).thenCompose(documents -> {
            CompletableFuture<Done> saved = write(domain, documents.savedXml(), Flags.Affect.CONFIG, added, removed);
            return saved.thenCompose(done -> write(domain, documents.liveXml(), Flags.Affect.LIVE, added, removed));
        });
    }

    private CompletableFuture<Done> write(
            Domain domain, Optional<XmlElement> document, int affects, List<String> added, List<String> removed) {
        return document.map(Tags::in)
                .filter(tags -> !tags.equals(Tags.changed(tags, added, removed)))
                .map(tags -> driver.call(new DomainSetMetadata(
                        Refs.to(domain),
                        METADATA_ELEMENT,
                        Tags.toXml(Tags.changed(tags, added, removed)).orElse(null),
                        Tags.PREFIX,
                        Tags.NAMESPACE,
                        affects)))
                .orElse(completedFuture(Done.DONE));
    }
}
