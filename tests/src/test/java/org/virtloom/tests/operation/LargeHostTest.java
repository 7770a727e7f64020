package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.storage.ImageCopies;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.ImageUses;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.VolumeClone;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.delete.DeleteMachine;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.creation.OwnedStorage;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** On a host with many machines, checks read little and stop when cancelled. The operations still read everything. */
@Tag("storage")
class LargeHostTest {
    private static final int MACHINES = ImageUses.MANY_MACHINES + 20;

    @Test
    void aFormConfirmsOnlyWhatMattersAndTheOperationFindsWhatNoEventTold() {
        try (Testbed bed = Testbed.simulated()) {
            TestHost host = bed.first();
            Domain web = host.define("web");
            Domain other = host.start("other");
            String image = host.path("web.qcow2");
            Host connection = watchedWithManyMachines(bed);
            // The inventory reads only the running XML of a running machine, so it never sees this.
            host.ask(new DomainDefine(
                    host.xml("other", TestHost.disk(image, "vda"))
                            .replaceFirst("<uuid>.*</uuid>", "<uuid>" + other.uuid() + "</uuid>"),
                    0));

            List<Call<?>> calls = new CopyOnWriteArrayList<>();
            OwnedStorage shown = bed.await(connection.preview(
                    driver -> MachineQueries.ownedStorage(web).read(watching(driver, calls::add)), () -> true));
            assertThat(shown.images()).containsExactly(image);
            assertThat(calls).filteredOn(DomainGetXml.class::isInstance).hasSize(1);

            Outcome<Done> outcome = bed.run(new DeleteMachine(connection, web, List.of(image)), Accepted.ALL);
            Operator.assertEnds(outcome, Outcome.Kind.BLOCKED, "other");
            assertThat(host.machines()).contains("web");
            assertThat(host.files()).contains("web.qcow2");
        }
    }

    @Test
    void aFormStillNamesAMachineThatSharesTheImage() {
        try (Testbed bed = Testbed.simulated()) {
            TestHost host = bed.first();
            Domain web = host.define("web");
            host.ask(new DomainDefine(host.xml("twin", TestHost.disk(host.path("web.qcow2"), "vda")), 0));
            OwnedStorage shown =
                    bed.await(watchedWithManyMachines(bed).preview(MachineQueries.ownedStorage(web), () -> true));
            assertThat(shown.lock(host.path("web.qcow2")).toString()).contains("twin");
        }
    }

    @Test
    void aCheckThatNobodyWaitsForStops() {
        try (Testbed bed = Testbed.simulated()) {
            TestHost host = bed.first();
            DeleteMachine delete = new DeleteMachine(host.host(), host.define("web"), List.of(host.path("web.qcow2")));
            bed.setCut(Cut.never());
            assertThat(Waits.failureOf(delete.check(() -> bed.calls().stream().noneMatch(ListPools.class::isInstance))))
                    .isInstanceOf(CancellationException.class);
            assertThat(bed.calls()).noneMatch(ListVolumes.class::isInstance);
        }
    }

    @Test
    @LabTest
    void aCopyOutsideAllPoolsKeepsNoOtherCheckWaiting(LabHost host) {
        CompletableFuture<Done> reached = new CompletableFuture<>();
        CompletableFuture<Done> mayGoOn = new CompletableFuture<>();
        try (DiskGuest guest = new DiskGuest(host, "outside");
                Driver driver = Drivers.open(host.uri())) {
            guest.write(0, 7);
            Driver slow = new ForwardingDriver() {
                @Override
                public Driver real() {
                    return driver;
                }

                @Override
                public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
                    if (call instanceof VolumeClone) {
                        reached.complete(Done.DONE);
                        return mayGoOn.thenCompose(allowed -> driver.call(call, priority));
                    }
                    return driver.call(call, priority);
                }
            };
            String disk = guest.disk().toString();
            String copy = guest.folder().resolve("copy.qcow2").toString();
            CompletableFuture<Volume> copying = new ImageCopies(slow).copy(disk, copy);
            try {
                CompletableFuture.anyOf(reached, copying).join();
                CompletableFuture<StorageMap> check = new ImageSurvey(driver).look(Set.of(disk));
                Waits.await().until(check::isDone);
                assertThat(check.join().volume(disk)).isPresent();
            } finally {
                mayGoOn.complete(Done.DONE);
            }
            copying.join();
            assertThat(guest.read(copy).get(0)).isEqualTo(7);
            assertThat(host.virsh("pool-list", "--name")).doesNotContain(Pool.TEMPORARY);
        }
    }

    private static Host watchedWithManyMachines(Testbed bed) {
        TestHost host = bed.first();
        IntStream.range(0, MACHINES).forEach(index -> host.define("vm-" + index));
        Host connection = host.host();
        connection.machines().setInterval(Duration.ofDays(1));
        // The watch begins with the next connection.
        host.cutLink(Duration.ZERO);
        bed.awaitThat(() -> connection
                        .previewing(host.driver, () -> true)
                        .knownImages()
                        .orElseThrow()
                        .size()
                == host.machines().size());
        return connection;
    }

    private static Driver watching(Driver driver, Consumer<Call<?>> seen) {
        return new ForwardingDriver() {
            @Override
            public Driver real() {
                return driver;
            }

            @Override
            public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
                seen.accept(call);
                return driver.call(call, priority);
            }
        };
    }
}
