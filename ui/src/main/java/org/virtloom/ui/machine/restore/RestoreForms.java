package org.virtloom.ui.machine.restore;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.util.Subscription;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.restore.CopyBackup;
import org.virtloom.connection.operation.restore.RestoreDisks;
import org.virtloom.connection.operation.restore.TestRestore;
import org.virtloom.connection.operation.restore.VerifyBackups;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.DiskChain;
import org.virtloom.model.restore.DiskPlaces;
import org.virtloom.model.restore.RestorePlan;
import org.virtloom.model.restore.RestoredDisk;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;

/** The small forms about a backup. {@code hosts} are those that can be written to. */
record RestoreForms(List<HostViewModel> hosts, JobsViewModel jobs, Prompts prompts) {
    private static final String THIS_COMPUTER = "computer";

    /** It stays open until it has the answer. */
    FormViewModel verify(Point point) {
        VerifyBackups verify = new VerifyBackups(point.host().connection(), point.set(), List.of(point.backup()));
        long bytes = DiskChain.allOf(point.set(), point.backup()).stream()
                .mapToLong(DiskChain::bytes)
                .sum();
        Field earlier = Inputs.flag(
                "all", Messages.get("restore.verify.all", point.backup().machineName()), false);
        return new FormViewModel(
                verify.description().title().toString(),
                Messages.get("restore.verify.intro", new Size(bytes)),
                Messages.get("restore.verify.button"),
                List.of(earlier),
                () -> jobs.run(
                        point.host(),
                        earlier.isOn()
                                ? new VerifyBackups(
                                        verify.host(),
                                        point.set(),
                                        point.set().of(point.backup().machine()))
                                : verify));
    }

    /** {@code running} gets the test's machine once it runs. */
    FormViewModel test(Point point, Consumer<MachineViewModel> running) {
        Destination destination = new Destination(
                List.of(point.host()), Optional.empty(), Pool::holdsFiles, Messages.get("restore.form.usualPool"));
        Field limit = new Field("limit", Messages.get("restore.test.limit"), Field.Kind.CHOICE, "60")
                .offer(List.of(
                        new Field.Choice("15", Messages.get("restore.test.minutes", 15)),
                        new Field.Choice("60", Messages.get("restore.test.hours", 1)),
                        new Field.Choice("480", Messages.get("restore.test.hours", 8))));
        Supplier<TestRestore> request = () -> new TestRestore(
                point.host().connection(),
                point.set(),
                point.backup(),
                UUID.randomUUID(),
                destination.pool(),
                Duration.ofMinutes(Long.parseLong(limit.text())));
        CheckedForm<RestorePlan, Done> checked = new CheckedForm<RestorePlan, Done>(jobs, point.host(), request::get)
                .following(List.of(destination.pool));
        checked.check();
        return new FormViewModel(
                request.get().description().title().toString(),
                Messages.get("restore.test.intro"),
                Messages.get("restore.test.button"),
                List.of(destination.pool, limit, checked.field()),
                () -> {
                    TestRestore test = request.get();
                    CompletableFuture<Object> started = new CompletableFuture<>();
                    Subscription waiting = RestoreCommands.when(
                            point.host(),
                            machine -> machine.domain().uuid().equals(test.machine())
                                    && machine.domain().state().isExecuting(),
                            machine -> {
                                started.complete(machine);
                                running.accept(machine);
                            });
                    Futures.whenDone(
                            jobs.outcomeOf(checked.start(test)),
                            Runnable::run,
                            outcome -> {
                                waiting.unsubscribe();
                                started.complete(outcome);
                            },
                            never -> {});
                    return started;
                });
    }

    FormViewModel copy(Point point) {
        Path home = point.host().environment().home();
        Field to = new Field("to", Messages.get("restore.copy.to"), Field.Kind.CHOICE, THIS_COMPUTER)
                .offer(Stream.concat(
                                Stream.of(new Field.Choice(THIS_COMPUTER, Messages.get("restore.copy.computer"))),
                                IntStream.range(0, hosts.size())
                                        .mapToObj(index -> new Field.Choice(
                                                Integer.toString(index),
                                                hosts.get(index).name())))
                        .toList());
        Field local = Inputs.text(
                        "local-folder",
                        Messages.get("restore.copy.folder"),
                        home.resolve("Backups").toString())
                .required()
                .check(text -> Inputs.localPath(text, home))
                .shownWhen(to.isAnyOf(THIS_COMPUTER));
        local.helpedBy(Command.always(
                "browse-folder",
                Messages.get("storage.browse"),
                () -> prompts.chooseFolder(local.label(), path -> local.value().set(path.toString()))));
        Field remote = Inputs.text("folder", Messages.get("restore.copy.folder"), "")
                .hint(Messages.get("restore.copy.folderHint"))
                .required()
                .check(RestoreForms::folderOnHost)
                .shownWhen(to.value().map(place -> !place.equals(THIS_COMPUTER)));
        CheckedForm.Request<List<Backup>, Done> request = () -> to.text().equals(THIS_COMPUTER)
                ? new CopyBackup(
                        point.host().connection(),
                        point.set(),
                        point.backup(),
                        Optional.empty(),
                        Inputs.localPath(local.text(), home).toString())
                : new CopyBackup(
                        point.host().connection(),
                        point.set(),
                        point.backup(),
                        Optional.of(hosts.get(Integer.parseInt(to.text())).connection()),
                        folderOnHost(remote.text()));
        CheckedForm<List<Backup>, Done> checked =
                new CheckedForm<>(jobs, point.host(), request).following(List.of(to, local, remote));
        checked.check();
        return new FormViewModel(
                Messages.get(
                        "restore.copy.title",
                        point.backup().machineName(),
                        new DateAndTime(point.backup().time())),
                Messages.get("restore.copy.intro"),
                Messages.get("restore.copy.button"),
                List.of(to, local, remote, checked.field()),
                () -> jobs.untilUnderWay(checked.start(request.operation())));
    }

    /** For a backup made by Virtloom's first release, which contains only disks. */
    FormViewModel disks(MachineViewModel machine, BackupRecord record) {
        Destination destination = new Destination(
                hosts, Optional.of(machine.host()), DiskPlaces::isUsable, Messages.get("restore.form.usualPool"));
        Map<Field, DiskChain> disks = new LinkedHashMap<>();
        DiskChain.allOf(record)
                .forEach(chain -> disks.put(
                        Inputs.flag("disk-" + chain.target(), chain.target(), true)
                                .noting(new SimpleStringProperty(chain.layers().stream()
                                        .map(layer -> layer.file().name())
                                        .collect(Collectors.joining("\n")))),
                        chain));
        CheckedForm.Request<List<RestoredDisk>, List<String>> request = () -> {
            List<DiskChain> chosen = disks.entrySet().stream()
                    .filter(disk -> disk.getKey().isOn())
                    .map(Map.Entry::getValue)
                    .toList();
            Inputs.require(!chosen.isEmpty(), Text.of("restore.disks.none"));
            return new RestoreDisks(
                    destination.host().connection(),
                    Optional.of(machine.connection()),
                    machine.name(),
                    chosen,
                    destination.pool(),
                    false);
        };
        List<Field> inputs = Stream.concat(disks.keySet().stream(), Stream.of(destination.host, destination.pool))
                .toList();
        CheckedForm<List<RestoredDisk>, List<String>> checked =
                new CheckedForm<>(jobs, destination::host, request).following(inputs);
        checked.check();
        return new FormViewModel(
                Messages.get("restore.disks.title", machine.name()),
                Text.sentences(
                                Text.of("restore.disks.intro"),
                                record.state() == BackupRecord.State.COMPLETE
                                        ? Text.NONE
                                        : Text.of("restore.disks.unconfirmed"))
                        .toString(),
                Messages.get("restore.form.button"),
                Stream.concat(inputs.stream(), Stream.of(checked.field())).toList(),
                () -> RestoreCommands.untilBegun(jobs, checked.start(request.operation())));
    }

    /** A path, or the name of a pool. */
    private static String folderOnHost(String text) throws InputException {
        Inputs.require(!text.isBlank(), Text.of("common.required"));
        return text.contains("/") ? HostPaths.folder(HostPaths.parse(text.strip() + "/file")) : text.strip();
    }
}
