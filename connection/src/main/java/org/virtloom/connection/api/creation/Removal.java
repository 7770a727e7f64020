package org.virtloom.connection.api.creation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.ImageUses;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.creation.OwnedStorage;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads what is deleted together with a machine. */
public record Removal(Driver driver) {
    /** What would be deleted with the machine now, apart from its images. */
    public CompletableFuture<RemovalPlan> plan(Domain seen) {
        DomainRef ref = Refs.to(seen);
        CompletableFuture<Domain> domain = new Domains(driver)
                .read(seen.uuid())
                .thenApply(found ->
                        found.orElseThrow(() -> new ExplainedException(Text.of("deleting.gone", seen.name()), "")));
        CompletableFuture<Integer> snapshots = Definitions.count(driver.call(new ListSnapshots(ref)));
        CompletableFuture<Integer> checkpoints = Definitions.count(driver.call(new ListCheckpoints(ref, 0)));
        CompletableFuture<XmlElement> xml =
                driver.call(new DomainGetXml(ref, Flags.Xml.INACTIVE)).thenApply(XmlParser::parseTrusted);
        return CompletableFuture.allOf(domain, snapshots, checkpoints, xml)
                .thenCompose(read -> pathsOfOthers(seen, xml.join()))
                .thenApply(others ->
                        RemovalPlan.of(domain.join(), xml.join(), snapshots.join(), checkpoints.join(), others));
    }

    public CompletableFuture<OwnedStorage> ownedStorage(Domain domain) {
        return new ImageSurvey(driver)
                .wholeHost(domain.uuid(), completedFuture(Set.of()))
                .thenApply(storage -> OwnedStorage.of(
                        domain.uuid(),
                        storage,
                        storage.uses().stream()
                                .filter(use -> use.boots() && use.domain().equals(domain.uuid()))
                                .map(ImageUse::last)
                                .toList()));
    }

    // Reading every machine is slow, so skip it if this machine has no state files that could be shared.
    private CompletableFuture<List<String>> pathsOfOthers(Domain domain, XmlElement xml) {
        if (!UefiVariables.areKeptBy(xml) && TpmState.allOf(xml).isEmpty()) {
            return completedFuture(List.of());
        }
        return new ImageUses(driver)
                .asKnown(Optional.of(domain.uuid()), Set.of())
                .thenApply(uses -> uses.stream()
                        .filter(use -> !use.domain().equals(domain.uuid()))
                        .map(ImageUse::last)
                        .toList());
    }
}
