package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.domain.Domain;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;

/** Steps that the tests of domain jobs and backups share. */
public final class JobSteps {
    private JobSteps() {}

    /** A simulated host with a pool on {@code /images}. */
    static App simulate(Path home, String... domains) throws IOException {
        Path file = Files.writeString(
                home.resolve("host.xml"),
                "<node xmlns:sim='urn:virtloom:simulator'>" + String.join("", domains)
                        + "<pool type='dir'><name>images</name><capacity unit='GiB'>99</capacity><available unit='GiB'>99</available><target><path>/images</path></target>"
                        + volumesOf(String.join("", domains)) + "</pool></node>");
        return App.connectedTo(home, "test://" + file);
    }

    static String domain(String name, String devices, String faults) {
        return "<domain type='test'><name>%s</name><memory>65536</memory><os><type>hvm</type></os><devices>%s</devices>%s</domain>"
                .formatted(name, devices, faults);
    }

    public static MachineViewModel machine(App app, String name) {
        return Waits.await()
                .until(
                        () -> App.onFx(() -> app.services().fleet().hosts().stream()
                                .flatMap(host -> host.machines().stream())
                                .filter(machine -> machine.name().equals(name))
                                .findFirst()),
                        Optional::isPresent)
                .orElseThrow();
    }

    /** Makes a call that the window knows nothing of, as another program would. */
    public static <T> CompletableFuture<T> behindItsBack(
            App app, String name, BiFunction<Driver, Domain, CompletableFuture<T>> work) {
        MachineViewModel machine = machine(app, name);
        return App.onFx(() -> {
            Domain domain = machine.domain();
            return machine.connection().read(driver -> work.apply(driver, domain));
        });
    }

    static String state(JobViewModel job) {
        return job.outcome()
                .getValue()
                .map(outcome -> outcome.isSuccess() ? "DONE" : outcome.kind().name())
                .orElse("RUNNING");
    }

    /** Each job's state, title and words, newest first. */
    static List<String> jobs(App app) {
        return App.onFx(() -> app.services().jobs().all().stream()
                .map(job -> state(job) + " " + job.title() + ": " + job.text().getValue())
                .toList());
    }

    /** Waits until there are just so many jobs, and the newest has these words. */
    static void awaitJob(App app, int count, String... words) {
        Waits.eventually(
                () -> assertThat(jobs(app)).hasSize(count).first().asString().contains(words));
    }

    private static String volumesOf(String domains) {
        return Pattern.compile("<driver type='(\\w+)'/><source file='/images/([^']+)'")
                .matcher(domains)
                .results()
                .map(disk ->
                        "<volume><name>%s</name><capacity unit='GiB'>10</capacity><allocation unit='GiB'>3</allocation><target><format type='%s'/></target></volume>"
                                .formatted(disk.group(2), disk.group(1)))
                .distinct()
                .collect(Collectors.joining());
    }
}
