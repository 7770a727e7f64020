package org.virtloom.connection.operation.probe;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.calls.DomainBlockCommit;
import org.virtloom.connection.calls.DomainBlockCopy;
import org.virtloom.connection.calls.DomainBlockJobAbort;
import org.virtloom.connection.calls.DomainBlockJobSetSpeed;
import org.virtloom.connection.calls.DomainBlockRebase;
import org.virtloom.connection.calls.DomainGetBlockJobInfo;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.xml.XmlParser;

/** Probes that check whether a block job call took effect after its reply was lost. */
final class BlockJobProbes {
    private record Disk(Optional<List<Disks.Image>> images, Optional<DomainGetBlockJobInfo.Reply> job) {}

    private BlockJobProbes() {}

    static void register(OutcomeProbes probes) {
        probes.comparing(DomainBlockCopy.class, (driver, call) -> starting(driver, call.domain(), call.disk()));
        probes.comparing(DomainBlockCommit.class, (driver, call) -> starting(driver, call.domain(), call.disk()));
        probes.comparing(DomainBlockRebase.class, (driver, call) -> starting(driver, call.domain(), call.disk()));
        // It is enough that the job is gone. How it ended is read from the disk afterwards.
        probes.on(
                DomainBlockJobAbort.class,
                (driver, call) ->
                        job(driver, call.domain(), call.disk()).thenApply(job -> Effect.madeIf(job.isEmpty())));
        probes.on(
                DomainBlockJobSetSpeed.class,
                (driver, call) -> job(driver, call.domain(), call.disk())
                        .thenApply(job -> Effect.madeIf(job.filter(info -> info.bandwidth() == call.bandwidth())
                                .isPresent())));
    }

    // A job that has ended by itself has shortened the chain.
    private static CompletableFuture<OutcomeProbe<Done>> starting(Driver driver, DomainRef domain, String target) {
        return disk(driver, domain, target)
                .thenApply(before -> () -> disk(driver, domain, target).thenApply(now -> {
                    if (now.images.isEmpty()) {
                        return new Effect.Unclear<>();
                    }
                    return Effect.madeIf(
                            before.job.isEmpty() && (now.job.isPresent() || !now.images.equals(before.images)));
                }));
    }

    // Read the job first, so that one which ends in between shows in the images. They are empty if the machine is off.
    private static CompletableFuture<Disk> disk(Driver driver, DomainRef domain, String target) {
        return job(driver, domain, target)
                .thenCompose(job -> OutcomeProbes.ifThere(driver.call(new DomainGetXml(domain, 0)), ErrorCode.NO_DOMAIN)
                        .thenApply(xml -> new Disk(
                                xml.map(XmlParser::parseTrusted)
                                        .filter(live -> live.attribute("id").isPresent())
                                        .flatMap(live -> BackingChain.find(live, target))
                                        .map(BackingChain::images),
                                job)));
    }

    private static CompletableFuture<Optional<DomainGetBlockJobInfo.Reply>> job(
            Driver driver, DomainRef domain, String target) {
        return OutcomeProbes.ifThere(
                        driver.call(new DomainGetBlockJobInfo(domain, target)),
                        ErrorCode.OPERATION_INVALID,
                        ErrorCode.NO_DOMAIN)
                .thenApply(info -> info.filter(DomainGetBlockJobInfo.Reply::found));
    }
}
