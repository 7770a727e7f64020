package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.host.HostLoad;
import org.virtloom.connection.calls.DomainMemoryStats;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.host.HostMemory;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.window.App;
import org.virtloom.ui.app.Opening;

/** The host's load, whose count of figures differs between libvirt's versions. */
@Tag("host")
class HostFiguresTest {
    @TempDir
    Path home;

    @OnEachLibvirt
    void theyAgreeWithVirshAndReachTheCharts(LabHost host) {
        try (Driver driver = Drivers.open(host.uri())) {
            HostMemory memory = new HostLoad(driver).memory().join().orElseThrow();
            assertThat(host.virsh("nodememstats")).containsPattern("total *: *" + memory.total() / 1024 + " KiB");
            assertThat(memory.available()).isStrictlyBetween(0L, memory.total());
            assertThat(new HostLoad(driver).cpu(Scheduler.SYSTEM).join().orElseThrow())
                    .isBetween(0.0, 1.0);
        }
        try (App app = App.opening(home, host.uri(), Opening.HOST_SUMMARY, null)) {
            Waits.eventually(() -> assertThat(app.text(".chart-card"))
                    .containsPattern("In use [\\d.]+ %")
                    .containsPattern("In use [\\d.]+ [MG]iB")
                    .doesNotContain("does not report"));
        }
    }

    @OnEachLibvirt
    void aLimitOnAGuestsFiguresMayBeHigherThanTheirCount(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "counted");
                Driver driver = Drivers.open(host.uri())) {
            guest.virsh("start", "--paused");
            DomainRef domain =
                    Refs.to(new Domains(driver).read(guest.uuid()).join().orElseThrow());
            assertThat(driver.call(new DomainMemoryStats(domain)).join())
                    .hasSize((int) guest.virsh("dommemstat").lines().count());
        }
    }
}
