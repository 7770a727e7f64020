package org.virtloom.tests.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** {@code ./virtloom} and virt-manager side by side, on one daemon and one virtual screen. */
@LabTest
@Timeout(value = 30, unit = TimeUnit.MINUTES)
class LaunchBenchmark {
    private static final Duration SETTLE = Duration.ofSeconds(30);
    private static final Duration SPAN = Duration.ofSeconds(40);
    private static final int RUNS = 5;

    private static VirtualDesktop screen;
    private static Map<String, String> desktop;
    private static Path installed;

    private interface Starter {
        Contender start(Map<String, String> variables, String uri) throws IOException;
    }

    @BeforeAll
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    static void openDesktop(@TempDir Path home) throws IOException {
        screen = new VirtualDesktop(home);
        desktop = screen.variables(home);
        Contender.virtloom(desktop, "test:///default").close();
        String archive = Commands.output(Lab.PROJECT.resolve("packaging/build").toString(), "tar.gz")
                .lines()
                .filter(file -> file.endsWith(".tar.gz"))
                .findFirst()
                .orElseThrow();
        Commands.output(
                "tar",
                "-C",
                home.toString(),
                "-xf",
                Lab.PROJECT.resolve(archive).toString());
        installed = home.resolve("virtloom/bin/virtloom");
        Contender.virtloom(installed, desktop, "test:///default").close();
    }

    @AfterAll
    static void closeDesktop() {
        screen.close();
    }

    @ParameterizedTest
    @CsvSource({"10, 0", "1000, 0", "100, 50", "1000, 50"})
    void launchToTheList(int domains, int roundTripMillis, LabHost host) throws IOException {
        try (DistantLink link = new DistantLink(host.port(), Duration.ofMillis(roundTripMillis))) {
            String uri = "test+tcp://127.0.0.1:" + (roundTripMillis == 0 ? host.port() : link.port())
                    + Fleets.write(host, domains);
            compare(
                    "launch, %d domains, %d ms".formatted(domains, roundTripMillis),
                    uri,
                    roundTripMillis == 0 ? RUNS : 1);
        }
    }

    @Test
    void launchOnTheQemuDriver() throws IOException {
        try (LabHost host = LabHost.start();
                Driver driver = Drivers.open(host.uri())) {
            Futures.all(IntStream.range(0, 1000)
                            .mapToObj(index -> driver.call(
                                    new DomainDefine(DomainSamples.diskless("vm-" + index, UUID.randomUUID()), 0)))
                            .toList())
                    .join();
            compare("launch, 1000 QEMU domains, local", host.tcpUri(), 3);
        }
    }

    @Test
    void idlingOnAThousandDomains(LabHost host) throws IOException {
        String uri = host.testDriverUri(Fleets.write(host, 1000).toString());
        try (Contender ours = Contender.virtloom(desktop, uri)) {
            reportIdling("Virtloom", ours);
            Commands.output(Contender.on(
                    desktop, "xdotool", "search", "--onlyvisible", "--name", "^Virtloom$", "windowminimize", "--sync"));
            reportIdling("Virtloom, minimised", ours);
        }
        try (Contender theirs = Contender.virtManager(desktop, uri)) {
            reportIdling("virt-manager", theirs);
        }
    }

    private static void reportIdling(String who, Contender contender) throws IOException {
        contender.cpuOver(SETTLE);
        System.out.printf(
                "idle, 1000 domains, %s: %.2f %% of a core, %.0f MB resident%n",
                who, contender.cpuOver(SPAN), contender.residentMegabytes());
    }

    private static void compare(String what, String uri, int theirRuns) throws IOException {
        double ours = median(Contender::virtloom, uri, RUNS);
        double packaged = median((variables, target) -> Contender.virtloom(installed, variables, target), uri, RUNS);
        double theirs = median(Contender::virtManager, uri, theirRuns);
        System.out.printf("%s: checkout %.2f s, installed %.2f s, virt-manager %.2f s%n", what, ours, packaged, theirs);
    }

    private static double median(Starter starter, String uri, int runs) throws IOException {
        double[] seconds = new double[runs];
        for (int run = 0; run < runs; run++) {
            try (Contender contender = starter.start(desktop, uri)) {
                seconds[run] = contender.launchSeconds;
            }
        }
        Arrays.sort(seconds);
        return seconds[runs / 2];
    }
}
