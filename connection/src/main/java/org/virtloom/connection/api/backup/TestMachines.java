package org.virtloom.connection.api.backup;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.restore.TestMachine;
import org.virtloom.model.xml.XmlParser;

/** Removes the machines of test restores, including those left behind when Virtloom was killed. */
public record TestMachines(Driver driver) {
    // A newer test machine may belong to a test that has not started it yet.
    private static final Duration ABANDONED_AFTER = Duration.ofMinutes(2);

    /** The definition is removed last, since nothing else lists the files. */
    public CompletableFuture<Done> remove(DomainRef machine) {
        Definitions definitions = new Definitions(driver);
        return definitions.saved(machine).thenApply(XmlParser::parseTrusted).thenCompose(xml -> {
            List<String> files = TestMachine.filesOf(xml, machine.uuid());
            return new ImageSurvey(driver)
                    .within(
                            Set.copyOf(files),
                            storage -> Futures.all(files.stream()
                                    .flatMap(file -> storage.volume(file).stream())
                                    .map(volume -> new Volumes(driver)
                                            .lookUp(volume.pool(), volume.name())
                                            .thenCompose(ref -> driver.call(new VolumeDelete(ref))))
                                    .toList()))
                    .thenCompose(deleted -> definitions.undefine(
                            machine,
                            new RemovalPlan(true, true, 1, 1, RemovalPlan.Fate.KEPT, RemovalPlan.Fate.DELETED)));
        });
    }

    /**
     * Removes abandoned test machines. A running one is still in use, since the host stops it when its test
     * disconnects.
     */
    public void sweep(Scheduler scheduler) {
        Futures.whenDone(
                driver.call(new ListDomains(Flags.Listing.ALL), Priority.BACKGROUND),
                Runnable::run,
                all -> all.stream()
                        .filter(ref -> TestMachine.isNamed(ref.name(), ref.uuid()))
                        .forEach(ref -> sweep(ref.uuid(), scheduler, true)),
                unlisted -> {});
    }

    private void sweep(UUID uuid, Scheduler scheduler, boolean first) {
        Futures.afterwards(
                driver.call(new DomainLookup(uuid))
                        .thenCompose(ref -> driver.call(new DomainGetXml(ref, Flags.Xml.INACTIVE))
                                .thenCompose(xml -> {
                                    Optional<Instant> began = TestMachine.beginningOf(XmlParser.parseTrusted(xml))
                                            .filter(time -> TestMachine.isNamed(ref.name(), uuid));
                                    if (began.isPresent()
                                            && ref.id() < 0
                                            && (!first
                                                    || began.get()
                                                            .plus(ABANDONED_AFTER)
                                                            .isBefore(scheduler.now()))) {
                                        return remove(ref);
                                    }
                                    if (began.isPresent() && first) {
                                        scheduler.after(
                                                ABANDONED_AFTER, Runnable::run, () -> sweep(uuid, scheduler, false));
                                    }
                                    return completedFuture(Done.DONE);
                                })),
                Runnable::run,
                () -> {});
    }
}
