package org.virtloom.ui.app;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import javafx.application.Platform;
import javafx.stage.Stage;
import javafx.util.Subscription;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.Connector;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.backups.BackupMonitor;
import org.virtloom.ui.blockjobs.BlockJobMonitor;
import org.virtloom.ui.common.Command;
import org.virtloom.ui.common.Notices;
import org.virtloom.ui.detail.DetailTab;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostServices;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Surroundings;
import org.virtloom.ui.fleet.SurroundingsWatcher;
import org.virtloom.ui.hostpages.HostPage;
import org.virtloom.ui.jobs.DomainJobsViewModel;
import org.virtloom.ui.jobs.JobsViewModel;
import org.virtloom.ui.jobs.MachineJobs;
import org.virtloom.ui.migration.MigrationsViewModel;
import org.virtloom.ui.settings.AppFolders;
import org.virtloom.ui.settings.Preferences;
import org.virtloom.ui.settings.Settings;
import org.virtloom.ui.settings.SettingsFile;
import org.virtloom.ui.settings.SettingsStore;
import org.virtloom.ui.shell.MachineWindow;
import org.virtloom.ui.shell.MainWindow;
import org.virtloom.ui.shell.Services;
import org.virtloom.ui.widgets.Themes;

/** The composition root: it makes what all windows share, and opens them as the command line asks. */
public final class Workspace implements Services.Windows, AutoCloseable {
    private final Launch launch;
    private final Stage managerStage = new Stage();
    private final Map<MachineViewModel, MachineWindow> machineWindows = new HashMap<>();
    private final Services services;
    private final Optional<SurroundingsWatcher> watcher;
    private @Nullable MainWindow manager;

    public Workspace(Launch launch) {
        this.launch = launch;
        Executor ui = Platform::runLater;
        Notices notices = new Notices();
        AppFolders folders = AppFolders.of(launch.environment());
        SettingsFile file =
                new SettingsFile(folders.settingsFile(), warning -> ui.execute(() -> notices.warn(warning)));
        // The demo borrows the user's preferences, but neither sees their connections nor saves anything.
        SettingsStore settings = launch.demo()
                ? new SettingsStore(new Settings(file.peek().preferences(), List.of()), change -> {})
                : new SettingsStore(file.load(), file::update);
        settings.preferences().map(Preferences::theme).subscribe(Themes::apply);
        Surroundings surroundings = launch.demo() ? Surroundings.none(launch.environment()) : launch.surroundings();
        FleetViewModel fleet = new FleetViewModel(
                new HostServices(new Connector(), launch.environment(), settings, notices, ui), surroundings);
        watcher = launch.demo()
                ? Optional.empty()
                : Optional.of(new SurroundingsWatcher(
                        launch.environment(), surroundings, now -> ui.execute(() -> fleet.setSurroundings(now))));
        MachineJobs jobs = new MachineJobs(new JobsViewModel(ui), ui);
        DomainJobsViewModel domainJobs = new DomainJobsViewModel(fleet, jobs);
        MigrationsViewModel migrations = new MigrationsViewModel(fleet, jobs, domainJobs, notices);
        migrations.onArrival(this::followInOwnWindow);
        services = new Services(
                fleet,
                jobs,
                domainJobs,
                new BlockJobMonitor(fleet, jobs),
                new BackupMonitor(domainJobs, jobs),
                migrations,
                settings,
                notices,
                folders,
                this,
                launch.demo());
    }

    public Services services() {
        return services;
    }

    public void start() {
        FleetViewModel fleet = services.fleet();
        if (launch.demo()) {
            fleet.startDemo();
        }
        Optional<HostViewModel> named = launch.target().map(fleet::include);
        named.ifPresent(HostViewModel::connect);
        List<HostViewModel> hosts = named.map(List::of).orElse(List.copyOf(fleet.hosts()));
        if (launch.machine().isEmpty() || launch.opening() == Opening.DELETE) {
            showManager();
            requireNonNull(manager).hosts().select(named);
        }
        if (launch.opening() == Opening.HOST_SUMMARY) {
            requireNonNull(manager).pages().open(HostPage.SUMMARY).run();
        } else if (launch.opening() == Opening.CREATOR) {
            whenListed(hosts, () -> runOrExplain(requireNonNull(manager).newMachine()));
        }
        launch.machine().ifPresent(machine -> whenListed(hosts, () -> showNamed(hosts, machine)));
    }

    @Override
    public void showManager() {
        if (manager == null) {
            // A host named on the command line takes the place of the default, as in virsh.
            services.fleet().hosts().stream()
                    .filter(host -> host.entry().connection().autoConnect()
                            && !(host.entry().origin() == HostEntry.Origin.DEFAULT
                                    && launch.target().isPresent()))
                    .filter(host -> !host.is(HostViewModel.State.FAILED))
                    .forEach(HostViewModel::connect);
            MainWindow window = new MainWindow(managerStage, services);
            launch.progress()
                    .ifPresent(printer -> ListShownReporter.watch(
                            managerStage.getScene(), services.fleet(), window.table(), printer));
            manager = window;
        }
        managerStage.show();
        managerStage.setIconified(false);
        managerStage.toFront();
    }

    @Override
    public void showMachine(MachineViewModel machine, DetailTab tab) {
        machineWindows
                .computeIfAbsent(machine, key -> new MachineWindow(key, services, machineWindows.values()::remove))
                .show(tab);
    }

    /** The program ends with its last window. */
    @Override
    public void quit() {
        List.copyOf(machineWindows.values()).forEach(MachineWindow::close);
        managerStage.close();
    }

    @Override
    public boolean isLast() {
        return machineWindows.size() + (managerStage.isShowing() ? 1 : 0) <= 1;
    }

    @Override
    public void close() {
        watcher.ifPresent(SurroundingsWatcher::close);
        services.fleet().hosts().forEach(HostViewModel::disconnect);
        services.settings().close();
    }

    private void followInOwnWindow(MachineViewModel left, MachineViewModel arrived) {
        MachineWindow window = machineWindows.get(left);
        if (window != null && machineWindows.putIfAbsent(arrived, window) == null) {
            machineWindows.remove(left);
            window.follow(arrived);
        }
    }

    private void runOrExplain(Command command) {
        Optional.of(command.obstacle().getValue())
                .filter(obstacle -> !obstacle.isEmpty())
                .ifPresentOrElse(services.notices()::warn, command::run);
    }

    private void open(MachineViewModel machine) {
        if (launch.opening() == Opening.DELETE) {
            requireNonNull(manager).reveal(machine);
            runOrExplain(manager.deleteMachine());
        } else {
            showMachine(machine, launch.tab());
        }
    }

    private void whenListed(List<HostViewModel> hosts, Runnable then) {
        Subscription[] waiting = {Subscription.EMPTY};
        Runnable check = () -> {
            if (hosts.stream().noneMatch(host -> host.is(HostViewModel.State.CONNECTING))) {
                waiting[0].unsubscribe();
                then.run();
            }
        };
        waiting[0] = services.fleet().changed().listen(check);
        check.run();
    }

    // When the machine cannot be shown, the manager opens and says why.
    private void showNamed(List<HostViewModel> hosts, String wanted) {
        Map<Domain, MachineViewModel> machines = new LinkedHashMap<>();
        hosts.forEach(host -> host.machines().forEach(machine -> machines.putIfAbsent(machine.domain(), machine)));
        Domain.find(machines.keySet(), wanted).map(machines::get).ifPresentOrElse(this::open, () -> {
            showManager();
            requireNonNull(manager).hosts().select(hosts.stream().findFirst());
            if (hosts.stream().allMatch(host -> host.is(HostViewModel.State.CONNECTED))) {
                services.notices()
                        .warn(Messages.get(
                                "shell.noSuchMachine",
                                hosts.stream().map(HostViewModel::name).collect(Collectors.joining(", ")),
                                wanted));
            }
        });
    }
}
