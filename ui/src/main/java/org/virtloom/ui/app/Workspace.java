package org.virtloom.ui.app;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.stage.Stage;
import javafx.util.Subscription;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.Connector;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.host.ClientDefaultsWatcher;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.activity.ActivityStore;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostServices;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.charts.ChartHistoryViewModel;
import org.virtloom.ui.fleet.dashboard.Alerts;
import org.virtloom.ui.fleet.dashboard.FleetHealth;
import org.virtloom.ui.fleet.jobs.DomainJobsViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.fleet.plans.PlansViewModel;
import org.virtloom.ui.host.connections.ImportViewModel;
import org.virtloom.ui.host.connections.LoginDialog;
import org.virtloom.ui.host.connections.LoginViewModel;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.machine.backups.BackupMonitor;
import org.virtloom.ui.machine.blockjobs.BlockJobMonitor;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.migration.MigrationsViewModel;
import org.virtloom.ui.platform.DeferredClose;
import org.virtloom.ui.settings.Settings;
import org.virtloom.ui.settings.SettingsFile;
import org.virtloom.ui.settings.SettingsStore;
import org.virtloom.ui.shell.MachineWindow;
import org.virtloom.ui.shell.MainWindow;
import org.virtloom.ui.shell.Services;
import org.virtloom.ui.shell.preferences.ThemeViewModel;

/** The composition root: it makes what all windows share, and opens them as the command line asks. */
public final class Workspace implements Services.Windows, AutoCloseable {
    private final Launch launch;
    private final Stage managerStage = new Stage();
    private final Map<MachineViewModel, MachineWindow> machineWindows = new HashMap<>();
    private final Services services;
    private final FaultReporter faults;
    private final Optional<ClientDefaultsWatcher> watcher;
    private final TrayPresence tray;
    private final Connector connector;
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private @Nullable MainWindow manager;

    public Workspace(Launch launch) {
        this.launch = launch;
        DeferredClose.start();
        Executor ui = Platform::runLater;
        Notices notices = new Notices();
        AppFolders folders = AppFolders.of(launch.environment());
        SettingsFile file =
                new SettingsFile(folders.settingsFile(), warning -> ui.execute(() -> notices.warn(warning)));
        // The demo uses the user's preferences, but does not see their connections and saves nothing.
        SettingsStore settings = launch.demo()
                ? new SettingsStore(new Settings(file.peek().preferences(), List.of()), change -> {})
                : new SettingsStore(file.load(), file::update);
        ThemeViewModel theme = new ThemeViewModel(settings, launch.environment(), ui);
        theme.dark().subscribe(Themes::apply);
        ClientDefaults defaults = launch.demo() ? ClientDefaults.none(launch.environment()) : launch.defaults();
        ActivityStore activity =
                ActivityStore.forWindow(folders, launch.demo(), warning -> ui.execute(() -> notices.warn(warning)));
        connector = new Connector(Scheduler.SYSTEM, activity);
        HostServices forHosts = new HostServices(
                connector, launch.environment(), settings, notices, LoginViewModel.asker(ui, this::askToLogIn), ui);
        FleetViewModel fleet = new FleetViewModel(forHosts, defaults, new ActivityLog(activity, settings, ui));
        faults = new FaultReporter(notices, fleet, launch.environment(), ui);
        watcher = launch.demo()
                ? Optional.empty()
                : Optional.of(new ClientDefaultsWatcher(
                        launch.environment(), defaults, now -> ui.execute(() -> fleet.setDefaults(now))));
        JobsViewModel jobs = new JobsViewModel(ui, connector.scheduler(), activity);
        DomainJobsViewModel domainJobs = new DomainJobsViewModel(fleet, jobs);
        MigrationsViewModel migrations = new MigrationsViewModel(fleet, jobs, domainJobs, notices);
        migrations.onArrival(this::followInOwnWindow);
        BlockJobMonitor blockJobs = new BlockJobMonitor(fleet, jobs);
        PlansViewModel plans = new PlansViewModel(fleet, jobs, forHosts, launch.demo());
        migrations.onArrival(plans::follow);
        services = new Services(
                fleet,
                jobs,
                domainJobs,
                blockJobs,
                new BackupMonitor(domainJobs, jobs),
                plans,
                new FleetHealth(fleet, blockJobs, plans, jobs, new Alerts(forHosts, launch.demo())),
                migrations,
                new ChartHistoryViewModel(fleet, forHosts, launch.demo()),
                new ImportViewModel(launch.environment(), fleet, settings, notices, ui),
                settings,
                theme,
                notices,
                folders,
                this,
                launch.demo());
        tray = new TrayPresence(services);
        managerStage.setOnHidden(event -> endIfNothingIsLeft());
        // Check the theme on focus, since the user changes the desktop's theme in another window.
        managerStage.focusedProperty().subscribe((before, focused) -> {
            if (focused) {
                theme.followSystem();
            }
        });
    }

    public Services services() {
        return services;
    }

    /** Completes on Quit, and when the last window closes while there is no icon in the tray. */
    CompletableFuture<Done> ended() {
        return ended;
    }

    /** Completes once all hosts are disconnected, after {@link #close}. */
    CompletableFuture<Done> disconnected() {
        return connector.disconnected();
    }

    public void start() {
        faults.start();
        FleetViewModel fleet = services.fleet();
        fleet.activity().start();
        if (launch.demo()) {
            fleet.startDemo();
        }
        Optional<HostViewModel> named = launch.target().map(fleet::include);
        named.ifPresent(HostViewModel::connect);
        List<HostViewModel> hosts = named.map(List::of).orElse(List.copyOf(fleet.hosts()));
        if (launch.opening() == Opening.TRAY) {
            manager().hosts().select(named);
            tray.enter();
        } else if (launch.machine().isEmpty() || launch.opening() == Opening.DELETE) {
            showManager();
            manager().hosts().select(named);
        }
        if (launch.opening() == Opening.HOST_SUMMARY) {
            manager().pages().open(HostPage.SUMMARY).run();
        } else if (launch.opening() == Opening.CREATOR) {
            whenListed(hosts, () -> services.notices().runOrExplain(manager().newMachine(launch.file())));
        }
        launch.machine().ifPresent(machine -> whenListed(hosts, () -> showNamed(hosts, machine)));
    }

    @Override
    public void showManager() {
        manager();
        managerStage.show();
        managerStage.setIconified(false);
        managerStage.toFront();
    }

    @Override
    public Dialogs managerDialogs() {
        return new Dialogs(managerStage, this::showManager);
    }

    @Override
    public void showMachine(MachineViewModel machine, DetailTab tab) {
        machineWindows
                .computeIfAbsent(
                        machine,
                        key -> new MachineWindow(key, services, closed -> {
                            machineWindows.values().remove(closed);
                            endIfNothingIsLeft();
                        }))
                .show(tab);
    }

    @Override
    public void quit() {
        List.copyOf(machineWindows.values()).forEach(MachineWindow::close);
        managerStage.close();
        ended.complete(Done.DONE);
    }

    @Override
    public List<String> unapplied() {
        return Stream.concat(
                        Stream.ofNullable(manager).map(MainWindow::unapplied),
                        machineWindows.values().stream().map(MachineWindow::unapplied))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public boolean isAnyOpen() {
        return managerStage.isShowing() || !machineWindows.isEmpty();
    }

    @Override
    public boolean isLast() {
        return !tray.isPresent() && machineWindows.size() + (managerStage.isShowing() ? 1 : 0) <= 1;
    }

    @Override
    public void close() {
        faults.close();
        watcher.ifPresent(ClientDefaultsWatcher::close);
        if (manager != null) {
            startingHosts().remember();
        }
        services.charts().finish().join();
        services.fleet().hosts().forEach(HostViewModel::disconnect);
        services.health().close();
        services.fleet().activity().close();
        services.plans().close();
        services.settings().close();
    }

    private MainWindow manager() {
        if (manager == null) {
            startingHosts().connect();
            MainWindow window = new MainWindow(managerStage, services);
            launch.progress()
                    .ifPresent(printer -> ListShownReporter.watch(
                            managerStage.getScene(), services.fleet(), window.table(), printer));
            if (!launch.demo()) {
                managerStage.setOnShowing(event -> services.imports().offerOnce());
            }
            manager = window;
        }
        return manager;
    }

    private StartingHosts startingHosts() {
        return new StartingHosts(
                services.fleet(), services.settings(), launch.target().isPresent());
    }

    private void endIfNothingIsLeft() {
        if (!isAnyOpen() && !tray.isPresent()) {
            ended.complete(Done.DONE);
        }
    }

    private void askToLogIn(LoginViewModel login) {
        LoginDialog.show(Dialogs.ofFocusedWindow().orElseGet(this::managerDialogs), login);
    }

    private void followInOwnWindow(MachineViewModel left, MachineViewModel arrived) {
        MachineWindow window = machineWindows.get(left);
        if (window != null && machineWindows.putIfAbsent(arrived, window) == null) {
            machineWindows.remove(left);
            window.follow(arrived);
        }
    }

    private void open(MachineViewModel machine) {
        if (launch.opening() == Opening.DELETE) {
            manager().reveal(machine);
            services.notices().runOrExplain(manager().deleteMachine());
        } else {
            showMachine(machine, launch.tab());
        }
    }

    private void whenListed(List<HostViewModel> hosts, Runnable then) {
        Subscription[] waiting = {Subscription.EMPTY};
        Runnable check = () -> {
            if (hosts.stream().noneMatch(host -> host.is(ConnectionState.CONNECTING))) {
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
            manager().hosts().select(hosts.stream().findFirst());
            if (hosts.stream().allMatch(host -> host.is(ConnectionState.CONNECTED))) {
                services.notices()
                        .warn(Messages.get(
                                "shell.noSuchMachine",
                                hosts.stream().map(HostViewModel::name).collect(Collectors.joining(", ")),
                                wanted));
            }
        });
    }
}
