package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.host.pages.HostPage;

/** The Networks, Network filters and Secrets pages on a system daemon that has a network namespace of its own. */
@LabTest(needsRoot = true)
@Tag("networks")
class RealNetworksTest {
    private static final String NIC =
            "<interface type='network'><mac address='52:54:00:00:00:77'/><source network='lab'/><model type='virtio'/></interface>";

    private static LabHost host;

    @TempDir
    Path home;

    @BeforeAll
    static void startHost() {
        host = LabHost.startPrivileged();
    }

    @AfterAll
    static void stopHost() {
        host.close();
    }

    @Test
    void aNetworkIsMadeChangedWhileItRunsAndDeleted() {
        try (App app = App.connectedTo(home, host.uri())) {
            HostSteps steps = new HostSteps(app);
            steps.open(HostPage.NETWORKS);
            app.click("#new-network");
            app.fill("#field-name", "lab");
            app.choose("#field-mode", "Isolated");
            app.fill("#field-ipv4", "10.77.0.0/24");
            app.fill("#field-ipv6", "fd77::/64");
            app.submit("Created");
            assertThat(host.virsh("net-info", "lab"))
                    .containsPattern("Active: +yes")
                    .containsPattern("Autostart: +yes");
            steps.awaitRow("#networks", "lab", "10.77.0.0/24, fd77::/64");

            try (LabGuest guest = LabGuest.define(host, "client", NIC)) {
                CompletableFuture<LabGuest> booted = CompletableFuture.supplyAsync(guest::boot);
                changeStaticHosts(app);
                changeOtherEntries(app);
                makeALeaseStatic(app, booted.join());
            }

            app.click("#new-network");
            app.fill("#field-ipv4", "10.77.0.128/25");
            app.awaitText(".field-remark", "overlap those of lab");
            steps.cancel();
            app.click("#delete-network");
            app.click("#confirm");
            steps.awaitJob("Deleted");
            assertThat(host.virsh("net-list", "--all")).doesNotContain("lab");
        }
    }

    private static void changeStaticHosts(App app) {
        app.click("#tab-static-hosts");
        add(app, "ip-dhcp-host", "address", "10.77.0.10", "mac", "52:54:00:00:00:10", "name", "last");
        app.click("#add-ip-dhcp-host");
        app.fill("#field-address", "10.77.0.11");
        app.fill("#field-name", "first");
        app.choose("#field-place", "First");
        app.submit("Applied to the running and the saved");
        assertBoth("(?s)name='first' ip='10.77.0.11'.*mac='52:54:00:00:00:10' name='last' ip='10.77.0.10'");
        edit(app, "#static-hosts", "10.77.0.10", "address", "10.77.0.12");
        assertBoth("name='last' ip='10.77.0.12'");
        new HostSteps(app).select("#static-hosts", "first");
        app.click("#delete-entry");
        app.awaitText(".dialog-pane", "will be deleted from the network: 10.77.0.", "first");
        app.submit("Delete a static host");
        assertThat(host.virsh("net-dumpxml", "lab")).doesNotContain("first");
    }

    private static void changeOtherEntries(App app) {
        app.click("#tab-dhcp-ranges");
        edit(app, "#dhcp-ranges", "10.77.0.2", "start", "10.77.0.100");
        assertBoth("start='10.77.0.100' end='10.77.0.254'");
        app.click("#tab-dns-records");
        add(app, "dns-host", "address", "10.77.0.12", "names", "www mail");
        add(app, "dns-txt", "name", "note", "value", "a&b");
        add(app, "dns-srv", "service", "ldap", "protocol", "tcp", "target", "www", "port", "389");

        assertBoth(
                "(?s)<txt name='note' value='a&amp;b'/>.*<srv service='ldap' protocol='tcp' target='www' port='389'/>.*<hostname>www</hostname>\\s*<hostname>mail<");
        app.click("#tab-port-groups");
        add(app, "portgroup", "name", "slow", "inbound", "100");
        assertBoth("(?s)<portgroup name='slow'>.*average='100'");
    }

    private static void makeALeaseStatic(App app, LabGuest guest) {
        HostSteps steps = new HostSteps(app);
        guest.shell("ip link set eth0 up; udhcpc -q -n -t 30 -T 1 -s /bin/true");
        app.click("#tab-attached");
        steps.awaitRow("#attached", "client", "Running", "52:54:00:00:00:77");
        app.click("#tab-ports");
        steps.awaitRow("#ports", "client", "52:54:00:00:00:77");
        app.click("#tab-leases");
        steps.select("#leases", "client");
        app.click("#make-static");
        steps.awaitJob("static");
        assertBoth("mac='52:54:00:00:00:77' ip='" + steps.firstColumn("#leases").get(0) + "'");
        steps.awaitRow("#leases", "client", "Yes");
    }

    @Test
    void aFilterIsDefinedAndASecretsValueShowsOnlyWhenAskedFor() {
        try (App app = App.connectedTo(home, host.uri())) {
            HostSteps steps = new HostSteps(app);
            steps.open(HostPage.FILTERS);
            app.click("#define-filter");
            app.submit("Defined");
            steps.select("#filters", "new-filter");
            app.awaitText("#bindings", "No running interface has a filter");

            steps.open(HostPage.SECRETS);
            app.click("#new-secret");
            app.choose("#field-kind", "Ceph");
            app.fill("#field-usage", "client.lab");
            app.fill("#field-value", "pässword");
            app.click("#field-private");
            app.submit("Created");
            steps.select("#secrets", "client.lab");
            String uuid = steps.cells("#secrets").get(0).get(4);
            assertThat(host.virsh("secret-get-value", uuid, "--plain")).isEqualTo("pässword");
            assertThat(app.text(".root")
                            + App.onFx(() -> app.services().jobs().all().stream()
                                    .map(job -> job.title() + " " + job.virsh())
                                    .toList()))
                    .doesNotContain("pässword");
            app.click("#set-value");
            app.fill("#field-value", "AP8=");
            app.click("#field-base64");
            app.submit("Saved");
            assertThat(host.virsh("secret-get-value", uuid)).isEqualTo("AP8=");
            app.click("#show-value");
            app.awaitText("#secret-value", "Base64: AP8=");
            app.click("#cancel");
            app.click("#delete-secret");
            app.click("#confirm");
            steps.awaitJob("Deleted");
            assertThat(host.virsh("secret-list")).doesNotContain(uuid);
        }
    }

    private static void add(App app, String section, String... fieldsAndValues) {
        app.click("#add-" + section);
        for (int index = 0; index < fieldsAndValues.length; index += 2) {
            app.fill("#field-" + fieldsAndValues[index], fieldsAndValues[index + 1]);
        }
        app.submit("Applied");
    }

    private static void edit(App app, String table, String cell, String field, String value) {
        new HostSteps(app).select(table, cell);
        app.click("#edit-entry");
        app.fill("#field-" + field, value);
        app.submit("Applied");
    }

    private static void assertBoth(String pattern) {
        assertThat(List.of(host.virsh("net-dumpxml", "lab"), host.virsh("net-dumpxml", "lab", "--inactive")))
                .allSatisfy(xml -> assertThat(xml).containsPattern(pattern));
    }
}
