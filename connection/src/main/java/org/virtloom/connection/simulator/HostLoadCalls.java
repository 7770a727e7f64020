package org.virtloom.connection.simulator;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.connection.calls.CompareCpu;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.GetDomainCapabilities;
import org.virtloom.connection.calls.HostFigure;
import org.virtloom.connection.calls.NodeGetCpuStats;
import org.virtloom.connection.calls.NodeGetMemoryStats;
import org.virtloom.model.domain.DomainOutline;

/** Simulates what a host can run, and how busy it is. */
final class HostLoadCalls {
    private static final double BUSY_SHARE_OF_A_VCPU = 0.3;
    private static final int IDENTICAL = 1;

    private HostLoadCalls() {}

    static void register(Handlers handlers) {
        handlers.on(
                GetCapabilities.class,
                (host, call) -> "<capabilities><host><uuid>" + host.uuid
                        + "</uuid><cpu><arch>x86_64</arch><model>Simulated</model></cpu></host>"
                        + (host.revertsExternalSnapshots
                                ? "<guest><features><externalSnapshot/></features></guest>"
                                : "")
                        + "</capabilities>");
        handlers.on(GetDomainCapabilities.class, (host, call) -> "<domainCapabilities/>");
        handlers.on(CompareCpu.class, (host, call) -> IDENTICAL);
        handlers.on(
                NodeGetMemoryStats.class,
                (host, call) -> List.of(
                        new HostFigure("total", host.memoryKib),
                        new HostFigure(
                                "free",
                                Math.max(
                                        0,
                                        host.memoryKib
                                                - running(host)
                                                                .mapToLong(DomainOutline::memoryBytes)
                                                                .sum()
                                                        / 1024))));
        handlers.on(NodeGetCpuStats.class, (host, call) -> {
            double busy = Math.min(
                    0.95,
                    BUSY_SHARE_OF_A_VCPU
                            * running(host).mapToInt(DomainOutline::vcpus).sum()
                            / host.cpus);
            double all = (double) (System.nanoTime() - host.startNanos) * host.cpus;
            return List.of(
                    new HostFigure("user", (long) (all * busy)), new HostFigure("idle", (long) (all * (1 - busy))));
        });
    }

    private static Stream<DomainOutline> running(SimulatedHost host) {
        return host.domains().stream()
                .filter(SimulatedDomain::isActive)
                .map(domain -> DomainOutline.of(domain.xml(false)));
    }
}
