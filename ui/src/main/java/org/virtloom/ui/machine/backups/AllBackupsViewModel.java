package org.virtloom.ui.machine.backups;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.query.BackupQueries;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.restore.RestoreCommands;

/** The backups in the pools of all connected hosts, also of machines that no longer exist. */
public final class AllBackupsViewModel {
    final Signal changed = new Signal();
    final StringProperty search = new SimpleStringProperty("");
    final BackupList list;
    final Command refresh;
    final Command openFolder;
    final Command openLocal;

    private final FleetViewModel fleet;
    private final JobsViewModel jobs;
    private final ObservableValue<Boolean> showing;
    private final Map<HostViewModel, Loader<HostViewModel, List<BackupRow>>> loaders = new LinkedHashMap<>();
    private final Map<HostViewModel, List<String>> moreFolders = new HashMap<>();
    // A strong reference: a binding's sources hold it only weakly, so it would be garbage collected.
    private final ObservableValue<Long> endedJobs;

    public AllBackupsViewModel(
            FleetViewModel fleet,
            JobsViewModel jobs,
            Prompts prompts,
            RestoreCommands restoring,
            ObservableValue<Boolean> showing) {
        this.fleet = fleet;
        this.jobs = jobs;
        this.showing = showing;
        list = new BackupList(fleet, jobs, prompts, restoring);
        refresh = Command.always("refresh-backups", Messages.get("backups.action.reread"), this::reload);
        openFolder = new Command(
                "open-backup-folder",
                Messages.get("backups.action.openFolder"),
                changed.changes().map(unused -> loaders.isEmpty() ? Messages.get("creation.noHost") : ""),
                () -> prompts.fill(folderForm()));
        openLocal = Command.always(
                "open-local-backup", Messages.get("backups.action.openLocal"), restoring::openLocalFolder);
        fleet.changed().listen(this::follow);
        showing.subscribe(this::follow);
        search.subscribe(text -> take());
        endedJobs = EndedJobs.markWhile(jobs, showing);
        endedJobs.subscribe((before, after) -> reload());
        follow();
    }

    Optional<Blank> blank() {
        if (!list.rows().isEmpty()) {
            return Optional.empty();
        }
        if (loaders.values().stream()
                .anyMatch(loader -> loader.value().isEmpty() && loader.failure().isEmpty())) {
            return Optional.of(Blank.of(Blank.Kind.LOADING, Messages.get("backups.reading"), ""));
        }
        return Optional.of(
                search.get().isBlank()
                        ? Blank.of(
                                Blank.Kind.EMPTY,
                                Messages.get("backups.none.title"),
                                Messages.get("backups.none.fleet"))
                        : Blank.of(Blank.Kind.EMPTY, Messages.get("backups.none.match"), ""));
    }

    /** Names the hosts whose backups are not in the list; empty when there are none. */
    String problems() {
        return loaders.entrySet().stream()
                .flatMap(entry -> entry
                        .getValue()
                        .failure()
                        .map(failure -> Messages.get(
                                "backups.hostUnread", entry.getKey().name(), failure.cause()))
                        .stream())
                .collect(Collectors.joining("\n"));
    }

    // libvirt does not allow reading a volume over a read-only connection.
    private void follow() {
        List<HostViewModel> readable = fleet.hosts().stream()
                .filter(host -> host.is(ConnectionState.CONNECTED) && !host.isReadOnly())
                .toList();
        loaders.entrySet().stream()
                .filter(entry -> !readable.contains(entry.getKey()))
                .forEach(entry -> entry.getValue().setInView(false));
        loaders.keySet().retainAll(readable);
        moreFolders.keySet().retainAll(fleet.hosts());
        readable.forEach(host -> loaders.computeIfAbsent(host, this::loaderOf));
        List.copyOf(loaders.values()).stream()
                .filter(loader -> loader.isInView() != showing.getValue())
                .forEach(loader -> loader.setInView(showing.getValue()));
        if (showing.getValue()) {
            take();
        }
    }

    private Loader<HostViewModel, List<BackupRow>> loaderOf(HostViewModel host) {
        Loader<HostViewModel, List<BackupRow>> loader = new Loader<>(jobs.ui(), Function.identity(), this::query);
        loader.setSubject(Optional.of(host));
        loader.changed().listen(this::take);
        return loader;
    }

    private HostQuery<List<BackupRow>> query(HostViewModel host) {
        HostQuery<List<BackupSet>> sets = BackupQueries.inAllPools(Optional.empty());
        for (String folder : moreFolders.getOrDefault(host, List.of())) {
            sets = sets.and(
                    BackupQueries.in(folder, Optional.empty()),
                    (known, one) -> known.stream().anyMatch(set -> set.folder().equals(one.folder()))
                            ? known
                            : Stream.concat(known.stream(), Stream.of(one)).toList());
        }
        return sets.map(found -> BackupRow.of(host, found, "", List.of()));
    }

    private void reload() {
        loaders.values().forEach(Loader::reload);
    }

    private void take() {
        List<String> words =
                List.of(search.get().strip().toLowerCase(Locale.ROOT).split("\\s+"));
        list.show(loaders.values().stream()
                .flatMap(loader -> loader.value().orElse(List.of()).stream())
                .filter(row -> words.stream()
                        .allMatch((row.machineName() + " " + row.host().name() + " " + row.folder())
                                .toLowerCase(Locale.ROOT)::contains))
                .toList());
        changed.fire();
    }

    private FormViewModel folderForm() {
        List<HostViewModel> hosts = List.copyOf(loaders.keySet());
        Field host = new Field("host", Messages.get("creation.host"), Field.Kind.CHOICE, "0")
                .offer(IntStream.range(0, hosts.size())
                        .mapToObj(index -> new Field.Choice(
                                Integer.toString(index), hosts.get(index).name()))
                        .toList());
        Field folder =
                Inputs.text("folder", Messages.get("backups.form.folder"), "").check(BackupPlan::parseFolder);
        return new FormViewModel(
                Messages.get("backups.folder.title"),
                Messages.get("backups.folder.intro"),
                Messages.get("backups.folder.button"),
                List.of(host, folder),
                () -> {
                    HostViewModel chosen = hosts.get(Integer.parseInt(host.text()));
                    String path = BackupPlan.parseFolder(folder.text());
                    return chosen.read(BackupQueries.in(path, Optional.empty())).thenAccept(found -> {
                        if (found.backups().isEmpty() && found.unreadable().isEmpty()) {
                            throw new ExplainedException(Text.of("backups.folder.empty", path), "");
                        }
                        moreFolders
                                .computeIfAbsent(chosen, any -> new ArrayList<>())
                                .add(path);
                        reload();
                    });
                });
    }
}
