package org.virtloom.tests.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.tests.lab.LabHost;

/** Host files for libvirt's test driver, in which three machines in four run. */
final class Fleets {
    private static final List<String> ROLES = List.of("web", "db", "cache", "build", "mail");

    private Fleets() {}

    static UUID uuid(int index) {
        return new UUID(0x4000, Long.MIN_VALUE + index + 1);
    }

    static Path write(LabHost host, int domains) {
        return write(host, domains, index -> "");
    }

    /** The machines have the UUIDs of {@link #uuid}, and not new ones with each connection. */
    static Path writeWithUuids(LabHost host, int domains) {
        return write(host, domains, index -> "<uuid>" + uuid(index) + "</uuid>");
    }

    /** Each machine's disk is a volume of a pool too. */
    static Path writeWithVolumes(LabHost host, int domains) throws IOException {
        String pool = IntStream.range(0, domains)
                .mapToObj(
                        "<volume><name>%d.qcow2</name><capacity>1073741824</capacity><target><format type='qcow2'/></target></volume>"
                                ::formatted)
                .collect(Collectors.joining(
                        "",
                        "<pool type='dir'><name>images</name><target><path>/images</path></target>",
                        "</pool></node>"));
        return host.write(
                "stored-" + domains + ".xml",
                Files.readString(write(host, domains)).replace("</node>", pool));
    }

    private static Path write(LabHost host, int domains, IntFunction<String> identity) {
        return host.write(
                "fleet-" + domains + ".xml",
                IntStream.range(0, domains)
                        .mapToObj(index -> """
            <domain type='test' xmlns:test='http://libvirt.org/schemas/domain/test/1.0'>
              <name>%1$s-%2$05d</name>%4$s<title>%1$s server %2$d</title><memory unit='GiB'>1</memory><vcpu>2</vcpu>
              <os><type arch='i686'>hvm</type></os>
              <devices>
                <disk type='file' device='disk'><source file='/images/%2$d.qcow2'/><target dev='vda' bus='virtio'/></disk>
                <interface type='network'><source network='default'/><target dev='testnet%2$d'/></interface>
              </devices>
              <test:runstate>%3$d</test:runstate>
            </domain>
            """.formatted(
                                ROLES.get(index % ROLES.size()), index, index % 4 == 3 ? 5 : 1, identity.apply(index)))
                        .collect(
                                Collectors.joining(
                                        "",
                                        "<node><cpu><nodes>2</nodes><sockets>2</sockets><cores>16</cores><threads>2</threads></cpu>",
                                        // The test driver crashes its daemon when asked for an address on a network
                                        // that has none.
                                        "<network><name>default</name><ip address='10.0.0.1' netmask='255.255.0.0'>"
                                                + "<dhcp><range start='10.0.0.2' end='10.0.255.254'/></dhcp></ip></network></node>")));
    }
}
