package org.virtloom.tests.operation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.operation.Samples.assertBlocked;
import static org.virtloom.tests.operation.Samples.assertEnds;
import static org.virtloom.tests.operation.Samples.assertWarned;
import static org.virtloom.tests.operation.Samples.entry;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.ObjectCalls;
import org.virtloom.connection.api.host.Secrets;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.hostobject.ChangeObject;
import org.virtloom.connection.operation.hostobject.CreateSecret;
import org.virtloom.connection.operation.hostobject.DefineObject;
import org.virtloom.connection.operation.hostobject.RedefineObject;
import org.virtloom.connection.operation.hostobject.SetSecretValue;
import org.virtloom.connection.operation.network.CreateNetwork;
import org.virtloom.connection.operation.network.UpdateNetwork;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.Secret;
import org.virtloom.model.host.SecretValue;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.network.NetworkEntry;
import org.virtloom.model.network.NetworkMode;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.network.Subnet;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.InputException;

/** The rules for networks, filters and secrets, which only a privileged daemon and the built-in driver have. */
@Tag("networks")
abstract class NetworkRules {

    Testbed bed;
    TestHost host;
    Host on;

    abstract Testbed newTestbed();

    @BeforeEach
    void connect() {
        bed = newTestbed();
        host = bed.first();
        on = host.host();
    }

    @AfterEach
    void deleteNetworks() {
        new HostObjects(host.driver)
                .list(HostObject.Kind.NETWORK)
                .join()
                .forEach(network -> bed.succeed(new ChangeObject(on, network, ObjectAction.DELETE)));
        assertThat(virsh("net-list", "--all", "--name")
                        .orElseGet(() -> String.join("", Samples.names(host, HostObject.Kind.NETWORK))))
                .isEmpty();
        bed.close();
    }

    @Test
    void entriesAreChangedInTheRunningAndTheSavedNetwork() {
        HostObject lab = create("lab", "10.77.0.1");
        virsh("net-info", "lab")
                .ifPresent(
                        info -> assertThat(info).containsPattern("Active: +yes").containsPattern("Autostart: +yes"));
        NetworkEntry last =
                entry(NetworkSection.IP_DHCP_HOST, "<host mac='52:54:00:00:00:10' name='last' ip='10.77.0.10'/>");
        NetworkEntry first = entry(NetworkSection.IP_DHCP_HOST, "<host name='first' ip='10.77.0.11'/>");
        add(lab, last, false);
        add(lab, first, true);
        assertBoth(
                lab,
                tag("name='first' ip='10.77.0.11'") + "(?s).*"
                        + tag("mac='52:54:00:00:00:10' name='last' ip='10.77.0.10'"));
        change(lab, last, "10.77.0.10", "10.77.0.12");
        assertBoth(lab, tag("name='last' ip='10.77.0.12'"));
        bed.succeed(UpdateNetwork.deleting(on, Samples.read(host, lab), first));
        assertBoth(lab, "(?s)^(?!.*first)");

        change(
                lab,
                Samples.read(host, lab).entries(NetworkSection.IP_DHCP_RANGE).get(0),
                "10.77.0.2\"",
                "10.77.0.100\"");
        assertBoth(lab, tag("start='10.77.0.100' end='10.77.0.254'"));

        NetworkEntry names = entry(
                NetworkSection.DNS_HOST,
                "<host ip='10.77.0.12'><hostname>www</hostname><hostname>mail</hostname></host>");
        add(lab, names, false);
        add(lab, entry(NetworkSection.DNS_TXT, "<txt name='note' value='a&amp;b'/>"), false);
        add(lab, entry(NetworkSection.DNS_SRV, "<srv service='ldap' protocol='tcp' target='www' port='389'/>"), false);
        change(lab, names, "<hostname>mail</hostname>", "");
        assertBoth(lab, tag("name='note' value='a&amp;b'"));
        assertBoth(lab, tag("service='ldap' protocol='tcp' target='www' port='389'"));
        assertBoth(lab, "<hostname>www</hostname>\\s*</host>");

        NetworkEntry slow = entry(
                NetworkSection.PORTGROUP,
                "<portgroup name='slow'><bandwidth><inbound average='100'/></bandwidth></portgroup>");
        add(lab, slow, false);
        change(lab, slow, "100", "200");
        assertBoth(lab, "(?s)<portgroup name='slow'>.*average='200'");
    }

    @Test
    void anEntryThatDoesNotFitOrWasChangedMeanwhileIsRefused() {
        HostObject lab = create("lab", "10.77.0.1");
        NetworkEntry web = entry(NetworkSection.IP_DHCP_HOST, "<host name='web' ip='10.77.0.10'/>");
        VirtualNetwork empty = Samples.read(host, lab);
        add(lab, web, false);
        assertBlocked(bed, UpdateNetwork.adding(on, empty, web, false), "entry-unfit", "conflicts");
        assertBlocked(
                bed,
                UpdateNetwork.adding(on, empty, entry(web.section(), "<host name='far' ip='1.1.1.1'/>"), false),
                "entry-unfit",
                "not in this network");

        VirtualNetwork seen = Samples.read(host, lab);
        change(lab, web, "10.77.0.10", "10.77.0.11");
        assertBlocked(bed, UpdateNetwork.deleting(on, seen, web), "changed-meanwhile", "in the meantime");
        assertBoth(lab, tag("name='web' ip='10.77.0.11'"));
    }

    @Test
    void overlapsAndMachinesOnANetworkAreWarnedOf() {
        HostObject lab = create("lab", "10.77.0.1");
        CreateNetwork twin = new CreateNetwork(on, Samples.network("twin", "10.77.0.129"), true, true);
        assertWarned(bed, twin, "addresses-overlap", "overlap those of lab");
        assertEnds(bed.run(twin, Accepted.ALL), Outcome.Kind.FAILED, "already in use");
        assertThat(Samples.names(host, HostObject.Kind.NETWORK)).containsExactly("lab");
        assertBlocked(
                bed,
                new CreateNetwork(on, Samples.network("lab", "10.78.0.1"), false, false),
                "name-taken",
                "already exists");
        assertThat(bed.check(new ChangeObject(on, lab, ObjectAction.STOP)).findings())
                .isEmpty();

        DomainRef client = host.ask(new DomainDefine(
                host.xml(
                        "client",
                        "<interface type='network'><source network='lab'/><model type='virtio'/></interface>"),
                0));
        assertWarned(bed, new ChangeObject(on, lab, ObjectAction.DELETE), "machines-need-network", "client");
        host.ask(new DomainStart(client));
        assertWarned(bed, new ChangeObject(on, lab, ObjectAction.STOP), "machines-cut-off", "client");
        assertThat(Samples.state(host, lab).orElseThrow().active()).isTrue();
    }

    @Test
    void everyModeIsDefined() throws InputException {
        for (NetworkMode mode : NetworkMode.values()) {
            boolean bridge = mode == NetworkMode.BRIDGE;
            List<Subnet> subnets =
                    bridge ? List.of() : List.of(Subnet.parse("10.79.0.0/15", false), Subnet.parse("fd79::/64", true));
            HostObject made = bed.succeed(new CreateNetwork(
                            on,
                            new NewNetwork(
                                    "mode", mode, bridge ? "br9" : "", subnets, true, bridge ? "" : "lab.invalid"),
                            false,
                            false))
                    .value()
                    .orElseThrow();
            assertThat(Samples.read(host, made).modeInWords()).isEqualTo(mode.words());
            bed.succeed(new ChangeObject(on, made, ObjectAction.DELETE));
        }
    }

    @Test
    void aFilterIsDefinedEditedAndDeleted() {
        DefineObject definition = new DefineObject(on, HostObject.Kind.FILTER, Samples.FILTER);
        HostObject quiet = bed.succeed(definition).value().orElseThrow();
        assertBlocked(bed, definition, "name-taken", "already exists");
        assertBlocked(
                bed,
                new DefineObject(
                        on,
                        HostObject.Kind.FILTER,
                        "<filter name='other'><uuid>" + quiet.id().replace("-", "") + "</uuid></filter>"),
                "name-taken",
                "already exists");
        assertBlocked(bed, new DefineObject(on, HostObject.Kind.FILTER, "<network/>"), "bad-xml", "<filter>");

        String seen = Samples.xml(host, quiet);
        assertBlocked(
                bed, new RedefineObject(on, quiet, seen, seen.replace("quiet", "loud")), "bad-xml", "second object");
        bed.succeed(new RedefineObject(on, quiet, seen, seen.replaceFirst("start=.25.", "start='587'")));
        assertThat(virsh("nwfilter-dumpxml", "quiet").orElseGet(() -> Samples.xml(host, quiet)))
                .containsPattern("start=.587");

        HostObject outer = Samples.define(
                host, HostObject.Kind.FILTER, "<filter name='outer'><filterref filter='quiet'/></filter>");
        assertBlocked(bed, new ChangeObject(on, quiet, ObjectAction.DELETE), "filter-included", "outer");
        List.of(outer, quiet).forEach(filter -> bed.succeed(new ChangeObject(on, filter, ObjectAction.DELETE)));
        assertThat(virsh("nwfilter-list")
                        .orElseGet(() ->
                                Samples.names(host, HostObject.Kind.FILTER).toString()))
                .doesNotContain("quiet");
    }

    @Test
    void aSecretsValueIsInNoJob() {
        CreateSecret creation = new CreateSecret(
                on, Secret.newXml(Secret.Usage.CEPH, "client.lab", "", false), Samples.value("pässword"));
        Outcome<HostObject> outcome = bed.succeed(creation);
        HostObject secret = outcome.value().orElseThrow();
        assertThat(creation + " " + creation.description() + " " + outcome).doesNotContain("pässword");
        assertThat(new Secrets(host.driver).value(secret).join().bytes())
                .asString(UTF_8)
                .isEqualTo("pässword");
        virsh("secret-get-value", secret.id(), "--plain")
                .ifPresent(value -> assertThat(value).isEqualTo("pässword"));
        assertBlocked(
                bed,
                new CreateSecret(on, Secret.newXml(Secret.Usage.CEPH, "client.lab", "", true), Samples.value("x")),
                "name-taken",
                "already exists");

        bed.succeed(new SetSecretValue(on, secret, new SecretValue(new byte[] {0, -1})));
        assertThat(new Secrets(host.driver).value(secret).join().bytes()).containsExactly(0, -1);
        virsh("secret-get-value", secret.id())
                .ifPresent(value -> assertThat(value).isEqualTo("AP8="));
        bed.succeed(new ChangeObject(on, secret, ObjectAction.DELETE));
        assertThat(Samples.state(host, secret)).isEmpty();
        virsh("secret-list").ifPresent(list -> assertThat(list).doesNotContain(secret.id()));
    }

    HostObject create(String name, String address) {
        return bed.succeed(new CreateNetwork(on, Samples.network(name, address), true, true))
                .value()
                .orElseThrow();
    }

    void assertBoth(HostObject network, String pattern) {
        List<String> documents = bed.isSimulated()
                ? Stream.of(0, 1)
                        .map(flags -> host.ask(new NetworkGetXml(ObjectCalls.NETWORKS.refTo(network), flags))
                                .replace('"', '\''))
                        .toList()
                : List.of(
                        virsh("net-dumpxml", network.name()).orElseThrow(),
                        virsh("net-dumpxml", network.name(), "--inactive").orElseThrow());
        assertThat(documents).allSatisfy(xml -> assertThat(xml).containsPattern(pattern));
    }

    /** Matches a tag with these attributes, in any order. */
    private static String tag(String attributes) {
        return "<" + attributes.replaceAll("(\\S+) ?", "(?=[^>]* $1)");
    }

    private void add(HostObject network, NetworkEntry entry, boolean first) {
        assertEnds(
                bed.run(UpdateNetwork.adding(on, Samples.read(host, network), entry, first)),
                Outcome.Kind.SUCCEEDED,
                "Applied to the running and the saved");
    }

    private void change(HostObject network, NetworkEntry old, String from, String to) {
        bed.succeed(UpdateNetwork.changing(
                on,
                Samples.read(host, network),
                old,
                entry(old.section(), old.xml().replace('\'', '"').replace(from, to))));
    }

    private Optional<String> virsh(String... command) {
        return host.daemon().map(daemon -> daemon.virsh(command));
    }
}
