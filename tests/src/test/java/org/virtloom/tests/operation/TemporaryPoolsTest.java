package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.PoolCreate;
import org.virtloom.connection.calls.PoolDefine;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolStart;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.calls.PoolUndefine;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.storage.Pool;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Waits;

/** The temporary pools for reading folders are removed, and that cleanup leaves the user's own pools alone. */
@Tag("faults")
class TemporaryPoolsTest {
    @OnEachDriver
    void aLaterConnectionSweepsUpWhatWasLeftAndNothingElse(Testbed bed) {
        TestHost host = bed.first();
        Host connection = host.host();
        Instant now = Instant.now();
        String old = Pool.temporaryName(now.minusSeconds(3600), UUID.randomUUID());
        String young = Pool.temporaryName(now, UUID.randomUUID());
        String ofTheFirstRelease = Pool.TEMPORARY + UUID.randomUUID();
        String lookAlike = Pool.TEMPORARY + "mine";
        String defined = Pool.temporaryName(now.minusSeconds(3600), UUID.randomUUID());
        Stream.of(old, young, ofTheFirstRelease, lookAlike)
                .forEach(name -> host.ask(new PoolCreate(xml(host, name), 0)));
        host.ask(new PoolStart(host.ask(new PoolDefine(xml(host, defined)))));

        host.cutLink(Duration.ZERO);
        Waits.await().until(() -> !connection.state().is(ConnectionState.CONNECTED));
        bed.scheduler.advance(Duration.ofSeconds(2));
        // Another Virtloom may still be reading the others.
        Waits.eventually(() -> assertThat(pools(host))
                .containsExactlyInAnyOrder(TestHost.POOL, young, ofTheFirstRelease, lookAlike, defined));
        bed.awaitThat(() -> pools(host).size() == 3);
        assertThat(pools(host)).containsExactlyInAnyOrder(TestHost.POOL, lookAlike, defined);
        PoolRef kept = host.ask(new PoolLookup(defined));
        host.ask(new PoolStop(kept));
        host.ask(new PoolUndefine(kept));
    }

    @OnEachDriver
    void aSurveyThatLosesItsLinkLeavesNoPool(Testbed bed) {
        TestHost host = bed.first();
        Host connection = host.host();
        bed.cutAt(PoolCreate.class, true, Duration.ofSeconds(6));
        assertThat(Waits.failureOf(connection.read(
                        driver -> new ImageSurvey(driver).look(Set.of(folder(host, "outside") + "/a")))))
                .isInstanceOf(ConnectionException.class);
        assertThat(pools(host)).anyMatch(Pool::isTemporary);
        bed.awaitThat(() -> pools(host).size() == 1);
    }

    @OnEachDriver
    void quittingDuringASurveyLeavesNoPool(Testbed bed) {
        TestHost host = bed.first();
        String image = folder(host, "outside") + "/a";
        CompletableFuture<Done> reading = new CompletableFuture<>();
        CompletableFuture<Done> survey =
                host.host().read(driver -> new ImageSurvey(driver).within(Set.of(image), storage -> reading));
        try {
            Waits.eventually(() -> assertThat(pools(host)).anyMatch(Pool::isTemporary));
            host.disconnect();
            Waits.eventually(() -> assertThat(pools(host)).containsExactly(TestHost.POOL));
        } finally {
            reading.complete(Done.DONE);
            survey.exceptionally(closed -> Done.DONE).join();
        }
    }

    private static List<String> pools(TestHost host) {
        return host.ask(new ListPools(0)).stream().map(PoolRef::name).toList();
    }

    private static String xml(TestHost host, String name) {
        return "<pool type='dir'><name>%s</name><target><path>%s</path></target></pool>"
                .formatted(name, folder(host, name));
    }

    private static String folder(TestHost host, String name) {
        String path = host.path(name);
        host.daemon().ifPresent(daemon -> Commands.output(daemon.asOwner(List.of("mkdir", "-p", path))));
        return path;
    }
}
