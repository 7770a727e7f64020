package org.virtloom.tests.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.api.host.HostFacts;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Frame;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.stats.Reading;
import org.virtloom.model.stats.Sampler;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** A real daemon's replies, replayed with one of them damaged. */
@LabTest
@Tag("faults")
class MutatedFramesTest {
    private static final int HEADER = 28;
    private static final int ROUNDS = 400;

    @Test
    void damagedRepliesGiveOnlyCleanErrors(LabHost host) throws IOException {
        Map<Integer, byte[]> replies = record(host);
        List<Integer> procedures = replies.keySet().stream()
                .filter(number -> replies.get(number).length > 0)
                .toList();
        Map<Integer, byte[]> served = new ConcurrentHashMap<>();
        Random random = new Random(8);
        int refused = 0;
        try (ScriptedDaemon daemon = new ScriptedDaemon((call, out) -> ScriptedDaemon.reply(
                call, Frame.STATUS_OK, served.getOrDefault(call.header().procedure(), new byte[0]), out))) {
            for (int round = 0; round < ROUNDS; round++) {
                int victim = procedures.get(round % procedures.size());
                served.putAll(replies);
                served.put(victim, Mutations.ofFrame(replies.get(victim), random));
                try {
                    readEverything(daemon.uri());
                } catch (InputException | CompletionException failure) {
                    assertThat(Futures.unwrap(failure))
                            .as("round %d, procedure %d", round, victim)
                            .isInstanceOfAny(ConnectionException.class, InputException.class);
                    refused++;
                }
            }
        }
        assertThat(refused).isBetween(ROUNDS / 10, ROUNDS * 9 / 10);
    }

    private static Map<Integer, byte[]> record(LabHost host) throws IOException {
        UUID uuid = UUID.randomUUID();
        host.define(DomainSamples.diskless("recorded", uuid));
        try (CuttingRelay relay = new CuttingRelay(host)) {
            host.virsh("start", "recorded");
            List<ByteBuffer> frames = relay.record();
            readEverything(relay.uri());
            Map<Integer, byte[]> replies = new TreeMap<>();
            frames.stream()
                    .filter(frame -> frame.getInt(16) == Frame.TYPE_REPLY)
                    .forEach(frame -> replies.merge(
                            frame.getInt(12),
                            Arrays.copyOfRange(frame.array(), HEADER, frame.limit()),
                            (one, other) -> one.length > other.length ? one : other));
            return replies;
        } catch (InputException e) {
            throw new AssertionError(e);
        } finally {
            host.discard(uuid);
        }
    }

    private static void readEverything(String uri) throws InputException {
        try (Driver driver = Drivers.open(uri)) {
            Domains domains = new Domains(driver);
            domains.subscribe().join();
            new HostFacts(driver).describe().join();
            for (Domain domain : domains.list().join()) {
                domains.read(domain.uuid()).join();
                DomainOutline.of(
                        XmlParser.parse(domains.xml(domain, Priority.USER).join()));
            }
            Sampler sampler = new Sampler();
            for (Statistics.Entry entry :
                    new Statistics(driver).ofActiveDomains(true).join()) {
                sampler.next(Reading.of(1, 1, entry.stats()), 1, 1);
                sampler.next(Reading.of(2_000_000_000, 1, entry.stats()), 2000, 1);
            }
        }
    }
}
