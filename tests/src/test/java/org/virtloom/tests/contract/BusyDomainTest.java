package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.ChainSizes;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

@LabTest
@Tag("faults")
class BusyDomainTest {
    @Test
    void aCheckWaitsForTheSizesThatAGlanceDoesWithout(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "occupied");
                Driver driver = Drivers.open(host.uri())) {
            guest.virsh("start", "--paused");
            Domain domain = new Domains(driver)
                    .list().join().stream()
                            .filter(each -> each.uuid().equals(guest.uuid()))
                            .findFirst()
                            .orElseThrow();
            List<BackingChain> chains = BackingChain.allOf(XmlParser.parseTrusted(guest.virsh("dumpxml")));
            CompletableFuture<ChainSizes.Reading> waiting;
            try (LabHost.Hang hang = host.hang(guest.name())) {
                driver.call(new DomainReset(Refs.to(domain)));
                Waits.await().until(() -> guest.virsh("domcontrol").startsWith("occupied"));
                waiting = new ChainSizes(driver).read(domain, chains);
                assertThat(new ChainSizes(driver).glance(domain, chains).join().chains())
                        .isEqualTo(chains);
                assertThat(waiting).isNotDone();
            }
            assertThat(waiting.join().sizes().get(guest.disk().toString()).capacity())
                    .isPositive();
        }
    }
}
