package org.virtloom.connection.api.domain;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.host.HostCpuTimes;
import org.virtloom.connection.calls.DetailGroups;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStartDirtyRateCalc;
import org.virtloom.connection.calls.DomainStats;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.stats.DetailReading;
import org.virtloom.model.stats.Details;
import org.virtloom.model.stats.DirtyRate;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/** Reads the expensive statistics, which are needed only while a domain's detailed charts are visible. */
public record DetailStatistics(Driver driver) {

    private record HostCpus(Map<Integer, Long> nanos, Optional<LibvirtException> refusal) {}

    private static final int GROUPS =
            Flags.Stats.CPU | DetailGroups.VCPU | DetailGroups.MEMORY | DetailGroups.DIRTY_RATE;

    public CompletableFuture<Details> read(Domain domain, boolean withHostCpus, Scheduler clock) {
        DomainRef ref = Refs.to(domain);
        CompletableFuture<HostCpus> hostCpus =
                withHostCpus ? hostCpus(ref) : completedFuture(new HostCpus(Map.of(), Optional.empty()));
        return groups(ref).thenCombine(hostCpus, (records, cpus) -> {
            DomainStats stats = records.isEmpty() ? new DomainStats(ref, new TypedParams(Map.of())) : records.get(0);
            return new Details(
                    DetailReading.of(clock.nanos(), stats.domain().id(), stats.params(), cpus.nanos()),
                    DirtyRate.of(stats.params()),
                    cpus.refusal().map(DetailStatistics::explain));
        });
    }

    /** Completes when the measurement has begun; a later {@link #read} has its result. */
    public CompletableFuture<Done> measureDirtyRate(Domain domain, int seconds) {
        return driver.call(new DomainStartDirtyRateCalc(Refs.to(domain), seconds));
    }

    private static Failure explain(LibvirtException refusal) {
        Failure problem = Failures.of(refusal);
        return refusal.isUnsupported() || refusal.is(ErrorCode.OPERATION_INVALID)
                ? new Failure(Text.of("performance.noHostCpus"), problem.detail())
                : problem;
    }

    // Daemons ignore a group that they do not know, but old ones refuse the flag, or the whole call.
    private CompletableFuture<List<DomainStats>> groups(DomainRef domain) {
        return Futures.recover(
                driver.call(new GetAllDomainStats(List.of(domain), GROUPS, Flags.Stats.NO_WAIT)),
                LibvirtException::isUnsupported,
                () -> Futures.orElse(
                        driver.call(new GetAllDomainStats(List.of(domain), GROUPS, 0)),
                        LibvirtException::isUnsupported,
                        List.of()));
    }

    private CompletableFuture<HostCpus> hostCpus(DomainRef domain) {
        return new HostCpuTimes(driver, domain)
                .read()
                .thenApply(nanos -> new HostCpus(nanos, Optional.empty()))
                .exceptionallyCompose(failure -> Futures.unwrap(failure) instanceof LibvirtException refused
                        ? completedFuture(new HostCpus(Map.of(), Optional.of(refused)))
                        : failedFuture(failure));
    }
}
