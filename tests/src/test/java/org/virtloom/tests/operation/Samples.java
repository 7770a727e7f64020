package org.virtloom.tests.operation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.connection.operation.Operation;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.host.SecretValue;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.network.Ip;
import org.virtloom.model.network.NetworkEntry;
import org.virtloom.model.network.NetworkMode;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.network.Subnet;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.NewPool;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlParser;

/** Pools, networks and other objects for the tests of the operations on them. */
public final class Samples {

    static final String FILTER =
            "<filter name='quiet' chain='root'><rule action='drop' direction='out'><tcp dstportstart='25'/></rule></filter>";
    static final String INTERFACE =
            "<interface type='bridge' name='br0'><start mode='onboot'/><protocol family='ipv4'><dhcp/></protocol></interface>";
    static final String BINDING = """
            <filterbinding>
              <owner><name>web</name><uuid>00000000-0000-0000-0000-000000000001</uuid></owner>
              <portdev name='vnet0'/><mac address='52:54:00:00:00:01'/><filterref filter='quiet'/>
            </filterbinding>
            """;

    /** A network card with its interface, and a second device in its IOMMU group. */
    static final String DEVICES = """
            <device><name>card</name><driver><name>ice</name></driver><capability type='pci'>
              <domain>0</domain><bus>1</bus><slot>0</slot><function>0</function><iommuGroup number='7'/></capability></device>
            <device><name>mate</name><driver><name>ice</name></driver><capability type='pci'>
              <domain>0</domain><bus>1</bus><slot>0</slot><function>1</function><iommuGroup number='7'/></capability></device>
            <device><name>net_eno1</name><parent>card</parent><capability type='net'><interface>eno1</interface></capability></device>
            """;

    private Samples() {}

    static HostObject define(TestHost host, HostObject.Kind kind, String xml) {
        return new HostObjects(host.driver).define(kind, xml).join();
    }

    static HostObject start(TestHost host, HostObject.Kind kind, String xml) {
        HostObject object = define(host, kind, xml);
        new HostObjects(host.driver).perform(ObjectAction.START, object).join();
        return object;
    }

    static String xml(TestHost host, HostObject object) {
        return new HostObjects(host.driver).xml(object).join();
    }

    static Optional<ObjectState> state(TestHost host, HostObject object) {
        return new HostObjects(host.driver).state(object).join();
    }

    static List<String> names(TestHost host, HostObject.Kind kind) {
        return new HostObjects(host.driver)
                .list(kind).join().stream().map(HostObject::name).toList();
    }

    static NewPool pool(String name, String folder) {
        return new NewPool(name, PoolType.DIR, folder, new PoolSource("", "", "", List.of()), "", "");
    }

    static HostObject images(TestHost host) {
        return new HostObject(
                HostObject.Kind.POOL,
                TestHost.POOL,
                host.ask(new PoolLookup(TestHost.POOL)).uuid());
    }

    static Volume volume(TestHost host, String name) {
        return new Volumes(host.driver).describe(TestHost.POOL, name).join();
    }

    static Volume newVolume(TestHost host, String name) {
        host.image(name);
        return volume(host, name);
    }

    /** An isolated one with DHCP, on a /24 whose first address is given. */
    static NewNetwork network(String name, String address) {
        return new NewNetwork(
                name,
                NetworkMode.ISOLATED,
                "",
                List.of(new Subnet(Ip.read(address).orElseThrow(), 24)),
                true,
                "");
    }

    static VirtualNetwork read(TestHost host, HostObject network) {
        return new Networks(host.driver)
                .list().join().stream()
                        .filter(each -> each.object().isSame(network))
                        .findFirst()
                        .orElseThrow();
    }

    static NetworkEntry entry(NetworkSection section, String xml) {
        return NetworkEntry.of(section, section.isDhcp() ? 0 : -1, XmlParser.parseTrusted(xml));
    }

    static SecretValue value(String text) {
        return new SecretValue(text.getBytes(UTF_8));
    }

    /** Asserts that a check stops an operation although all warnings are accepted. */
    static void assertBlocked(Testbed bed, Operation<?, ?> operation, String id, String words) {
        Outcome<?> outcome = bed.run(operation, Accepted.ALL);
        assertThat(outcome.findings())
                .as("%s %s", outcome.kind(), outcome.text())
                .filteredOn(finding -> finding.is(Verdict.BLOCKER))
                .extracting(Finding::id)
                .containsExactly(id);
        assertThat(outcome.text().toString()).contains(words);
    }

    /** Asserts that a warning stops an operation while it is not accepted. */
    static void assertWarned(Testbed bed, Operation<?, ?> operation, String id, String words) {
        assertThat(bed.run(operation).findings()).anySatisfy(finding -> {
            assertThat(finding.id()).isEqualTo(id);
            assertThat(finding.verdict()).isEqualTo(Verdict.WARNING);
            assertThat(finding.text().toString()).contains(words);
        });
    }

    static void assertEnds(Outcome<?> outcome, Outcome.Kind kind, String words) {
        assertThat(outcome.kind() + " " + outcome.text())
                .startsWith(kind.name())
                .contains(words);
    }

    /** A valid image on this computer. */
    public static Medium image(Path file) {
        try {
            return (Medium) LocalMedia.read(file);
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }
}
