package org.virtloom.connection.simulator.host;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.connection.calls.CompareCpu;
import org.virtloom.connection.calls.GetDomainCapabilities;
import org.virtloom.connection.calls.HostFigure;
import org.virtloom.connection.calls.NodeGetCpuStats;
import org.virtloom.connection.calls.NodeGetMemoryStats;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.model.domain.DomainOutline;

/** Simulates what a host can run, and how busy it is. */
public final class HostLoadCalls {
    private static final double BUSY_SHARE_OF_A_VCPU = 0.3;
    private static final int IDENTICAL = 1;
    private static final int FIGURES = 2;
    private static final String DOMAIN_CAPABILITIES = """
        <domainCapabilities>
          <os>
            <enum name='firmware'><value>efi</value></enum>
            <loader><enum name='secure'><value>yes</value><value>no</value></enum></loader>
          </os>
          <cpu>
            <mode name='host-passthrough' supported='yes'/><mode name='host-model' supported='yes'/>
            <mode name='maximum' supported='yes'/><mode name='custom' supported='yes'/>
          </cpu>
          <devices>
            <graphics><enum name='type'><value>vnc</value><value>spice</value></enum></graphics>
            <tpm><enum name='backendModel'><value>emulator</value><value>passthrough</value></enum></tpm>
          </devices>
        </domainCapabilities>
        """;

    private HostLoadCalls() {}

    public static void register(Handlers handlers) {
        handlers.on(GetDomainCapabilities.class, (host, call) -> DOMAIN_CAPABILITIES);
        handlers.on(CompareCpu.class, (host, call) -> IDENTICAL);
        handlers.on(
                NodeGetMemoryStats.class,
                (host, call) -> new NodeGetMemoryStats.Reply(
                        counted(
                                call.count(),
                                new HostFigure("total", host.memoryKib),
                                new HostFigure("free", freeKib(host))),
                        FIGURES));
        handlers.on(NodeGetCpuStats.class, (host, call) -> {
            double busy = Math.min(
                    0.95,
                    BUSY_SHARE_OF_A_VCPU
                            * running(host).mapToInt(DomainOutline::vcpus).sum()
                            / host.cpus);
            double all = (double) (host.clock.nanos() - host.startNanos) * host.cpus;
            return new NodeGetCpuStats.Reply(
                    counted(call.count(), new HostFigure("user", (long) (all * busy)), new HostFigure("idle", (long)
                            (all * (1 - busy)))),
                    FIGURES);
        });
    }

    static long freeKib(SimulatedHost host) {
        return Math.max(
                0,
                host.memoryKib
                        - running(host).mapToLong(DomainOutline::memoryBytes).sum() / 1024);
    }

    // Like a daemon, it accepts only the exact count, or 0 to query the count.
    private static List<HostFigure> counted(int asked, HostFigure... figures) {
        if (asked != 0 && asked != FIGURES) {
            throw new LibvirtException(ErrorCode.INVALID_ARG, "the count of figures must be " + FIGURES);
        }
        return asked == 0 ? List.of() : List.of(figures);
    }

    private static Stream<DomainOutline> running(SimulatedHost host) {
        return host.domains().stream()
                .filter(SimulatedDomain::isActive)
                .map(domain -> DomainOutline.of(domain.xml(false)));
    }
}
