package org.virtloom.ui.host.summary;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.host.CellUsage;
import org.virtloom.model.host.HostDescription;
import org.virtloom.model.host.HostHardware;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.host.LocalKernel;
import org.virtloom.model.host.Readiness;
import org.virtloom.model.host.SuspendTarget;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.Transport;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Units;

/** A host's Summary page. */
public final class SummaryViewModel {
    /** A caption and its text. {@code share} draws a bar, unless it is NaN. */
    record Fact(String caption, String text, double share) {
        Fact(String caption, String text) {
            this(caption, text, Double.NaN);
        }
    }

    final LoadViewModel load;
    private final HostScope scope;
    private final Loader<HostViewModel, HostDescription> description;
    private final Loader<HostViewModel, List<CellUsage>> cells;
    private final Signal changed = new Signal();
    private Optional<LocalKernel> kernel = Optional.empty();

    public SummaryViewModel(HostScope scope) {
        this.scope = scope;
        load = new LoadViewModel(scope);
        description = scope.reading(HostQueries.description());
        cells = scope.loader(
                host -> HostQueries.usage(hardware().map(HostHardware::cells).orElse(List.of())));
        scope.chain(description, cells);
        scope.repeat(cells, Duration.ofSeconds(5));
        description.changed().listen(this::readKernel);
        Stream.of(description.changed(), cells.changed(), load.changed(), scope.changed())
                .forEach(signal -> signal.listen(changed::fire));
    }

    ObservableValue<Optional<Blank>> blank() {
        return changed.changes().map(unused -> scope.blank(description, Content.HOST_DETAILS));
    }

    ObservableValue<List<Fact>> about() {
        return facts(known -> Stream.of(
                new Fact(Messages.get("networks.hostName"), info(HostInfo::hostName)),
                new Fact(Messages.get("host.uri"), scope.host().entry().address()),
                new Fact("libvirt", info(HostInfo::libvirtVersion)),
                new Fact(Messages.get("host.hypervisor"), known.hypervisor()),
                new Fact(Messages.get("host.product"), known.system().product()),
                new Fact(Messages.get("host.serial"), known.system().serial()),
                new Fact(Messages.get("creation.firmware"), known.system().firmware())));
    }

    ObservableValue<List<Fact>> processors() {
        return facts(known -> {
            HostHardware.Topology topology = known.hardware().topology();
            return Stream.concat(
                    Stream.of(
                            new Fact(
                                    Messages.get("host.processor"),
                                    known.system().processor().isEmpty()
                                            ? known.hardware().cpuModel()
                                            : known.system().processor()),
                            new Fact(
                                    Messages.get("host.architecture"),
                                    known.hardware().architecture()),
                            new Fact(
                                    Messages.get("host.topology"),
                                    topology.threads() == 0
                                            ? info(host -> Messages.get("host.threads", host.cpus()))
                                            : String.join(
                                                    ", ",
                                                    Messages.get("host.sockets", topology.sockets()),
                                                    Messages.get("host.cores", topology.cores()),
                                                    Messages.get("host.threads", topology.threads()))),
                            new Fact(
                                    Messages.get("host.modules"), known.system().memory())),
                    cells.value().orElse(List.of()).stream().map(SummaryViewModel::cell));
        });
    }

    /** The resources allocated to the running machines, and to all machines. */
    ObservableValue<List<Fact>> commitment() {
        return facts(known -> {
            double memory = scope.host().info().map(HostInfo::memoryBytes).orElse(0L);
            double cpus = scope.host().info().map(HostInfo::cpus).orElse(0);
            List<MachineViewModel> all = scope.host().machines();
            List<MachineViewModel> running = running();
            return Stream.of(
                    new Fact(Messages.get("host.machines"), Messages.get("host.runningOf", running.size(), all.size())),
                    share(
                            Messages.get("host.vcpusRunning"),
                            sum(running, DomainOutline::vcpus),
                            cpus,
                            count -> Long.toString((long) count)),
                    share(
                            Messages.get("host.memoryRunning"),
                            sum(running, DomainOutline::memoryBytes),
                            memory,
                            Units::bytes),
                    share(Messages.get("host.memoryAll"), sum(all, DomainOutline::memoryBytes), memory, Units::bytes),
                    new Fact(
                            Messages.get("host.available"),
                            load.memoryNow()
                                    .map(now -> Units.bytes((double) now.available()))
                                    .orElse("")));
        });
    }

    ObservableValue<List<Finding>> readiness() {
        return changed.changes()
                .map(unused -> hardware()
                        .map(known -> new Readiness(known, kernel).findings())
                        .orElse(List.of()));
    }

    Command suspend() {
        return new Command(
                "suspend-host",
                Messages.get("host.suspend"),
                changed.changes()
                        .map(unused -> !scope.obstacle().isEmpty()
                                ? scope.obstacle()
                                : targets().isEmpty() ? Messages.get("host.cannotSuspend") : ""),
                () -> scope.prompts()
                        .fill(SuspendForm.of(scope, targets(), running().size())));
    }

    private List<SuspendTarget> targets() {
        return hardware().map(HostHardware::suspendTargets).orElse(List.of());
    }

    private List<MachineViewModel> running() {
        return scope.host().machines().stream()
                .filter(machine -> machine.domain().state().isActive())
                .toList();
    }

    private Optional<HostHardware> hardware() {
        return description.value().map(HostDescription::hardware);
    }

    private String info(Function<HostInfo, String> part) {
        return scope.host().info().map(part).orElse("");
    }

    // If the URI names a socket, that may be a tunnel to another computer, so the host names must match too.
    private void readKernel() {
        Path root = scope.host().environment().systemRoot();
        scope.host()
                .uri()
                .filter(uri -> !uri.isBuiltIn() && uri.transport() == Transport.UNIX)
                .ifPresent(uri -> Futures.whenDone(
                        CompletableFuture.supplyAsync(() -> LocalKernel.read(root)),
                        scope.ui(),
                        read -> {
                            kernel =
                                    read.filter(local -> uri.parameter("socket").isEmpty()
                                            || (info(HostInfo::hostName) + ".").startsWith(local.hostName() + "."));
                            changed.fire();
                        },
                        failure -> {}));
    }

    private ObservableValue<List<Fact>> facts(Function<HostDescription, Stream<Fact>> list) {
        return changed.changes()
                .map(unused -> description.value().stream()
                        .flatMap(list)
                        .filter(fact -> !fact.text().isEmpty())
                        .toList());
    }

    // NaN until every machine's XML has been read.
    private static double sum(List<MachineViewModel> machines, ToDoubleFunction<DomainOutline> figure) {
        return machines.stream()
                .mapToDouble(
                        machine -> machine.outline().map(figure::applyAsDouble).orElse(Double.NaN))
                .sum();
    }

    private static Fact share(String caption, double part, double whole, DoubleFunction<String> words) {
        return Double.isNaN(part) || whole == 0
                ? new Fact(caption, Units.noData())
                : new Fact(
                        caption,
                        Messages.get(
                                "host.share", words.apply(part), words.apply(whole), Units.percent(100 * part / whole)),
                        part / whole);
    }

    private static Fact cell(CellUsage usage) {
        HostHardware.Cell cell = usage.cell();
        Stream<String> pages = cell.pages().entrySet().stream()
                .filter(size -> size.getValue() > 0)
                .map(size -> Messages.get(
                        "host.hugePages",
                        Units.bytes(1024.0 * size.getKey()),
                        Optional.ofNullable(usage.freePages().get(size.getKey()))
                                .map(String::valueOf)
                                .orElseGet(Units::noData),
                        size.getValue()));
        return new Fact(
                Messages.get("host.cell", cell.id()),
                Stream.concat(
                                Stream.of(Messages.get(
                                        "host.cellText",
                                        cell.cpus(),
                                        Units.bytes(usage.freeBytes()),
                                        Units.bytes((double) cell.memoryBytes()))),
                                pages)
                        .collect(Collectors.joining("\n")));
    }
}
