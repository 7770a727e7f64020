package org.virtloom.ui.fleet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.Diagnosis;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.HostState;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.storage.ThinDisk;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.kit.Signal;

/** One line of the connection list: its {@link Host} as the views see it, and its machines while it is connected. */
public final class HostViewModel {
    private final HostServices services;
    private final Supplier<ClientConfig> config;
    private final Host host;
    private final HostMachines machines;
    private final ConnectionNews news;
    private final ActivityLog activity;
    private final HostActivity recorder;
    private final AddressBook addresses;
    private final LastBackups lastBackups;
    private final Signal changed = new Signal();
    private final Signal sampled = new Signal();
    private final ObjectProperty<ConnectionState> state = new SimpleObjectProperty<>(ConnectionState.DISCONNECTED);
    private final ShownMachines visibleRows = new ShownMachines(this::sendShownMachines);
    private final ShownMachines inspected = new ShownMachines(this::sendShownMachines);
    private HostEntry entry;
    private Optional<Failure> pollProblem = Optional.empty();
    private Optional<HostInfo> info = Optional.empty();
    private Optional<List<ThinDisk>> thinDisks = Optional.empty();
    private int connections;

    HostViewModel(
            HostEntry entry,
            HostServices services,
            Supplier<ClientConfig> config,
            BlockJobNews blockJobs,
            DomainJobNews domainJobs,
            ActivityLog activity,
            List<HostViewModel> fleetHosts) {
        this.entry = entry;
        lastBackups = new LastBackups(this, fleetHosts);
        this.services = services;
        this.config = config;
        this.activity = activity;
        news = new ConnectionNews(this, services.notices());
        recorder = new HostActivity(this, activity);
        addresses = new AddressBook(this, services.ui());
        machines = new HostMachines(this, services.notices(), blockJobs, domainJobs);
        host = new Host(entry.name(), services.connector(), services.ui(), Optional.empty(), new Host.Listener() {
            @Override
            public void stateChanged(HostState before, HostState now) {
                show(before, now);
            }

            @Override
            public void learned(List<Change> batch) {
                apply(batch);
            }
        });
        host.machines().setInterval(services.pollInterval());
    }

    /** The host that operations run on. */
    public Host connection() {
        return host;
    }

    public HostEntry entry() {
        return entry;
    }

    public String name() {
        return host.name();
    }

    public ObservableValue<ConnectionState> state() {
        return state;
    }

    public boolean is(ConnectionState wanted) {
        return state.get() == wanted;
    }

    /** Increases with each new connection, so that callers know when to subscribe to events again. */
    public int connections() {
        return connections;
    }

    /** This computer, which the host may or may not be. */
    public Environment environment() {
        return services.environment();
    }

    public Scheduler scheduler() {
        return host.scheduler();
    }

    public boolean isOpen() {
        return host.isOpen();
    }

    public boolean isReadOnly() {
        return entry.connection().readOnly();
    }

    /** Why the last attempt failed, or the connection ended. */
    public Optional<Failure> problem() {
        return host.state().problem();
    }

    public Optional<Failure> pollProblem() {
        return pollProblem;
    }

    public Optional<HostInfo> info() {
        return info;
    }

    /** The URI that is connected, which an edited alias may no longer name. */
    public Optional<LibvirtUri> uri() {
        return endpoint().map(Endpoint::uri).or(entry::uri);
    }

    /** How the open connection was made; a display is reached the same way. */
    public Optional<Endpoint> endpoint() {
        return Optional.of(host).filter(Host::isOpen).map(Host::endpoint);
    }

    /** While the connection is lost, these are stale. */
    public List<MachineViewModel> machines() {
        return machines.listed();
    }

    /** Increases whenever a machine's label or tags change. */
    public long naming() {
        return machines.naming();
    }

    /** The Activity of all hosts, since a machine keeps its history when it migrates. */
    public ActivityLog activity() {
        return activity;
    }

    /** How Activity names it. */
    public HostRef ref() {
        return host.ref()
                .filter(connected -> isOpen() || is(ConnectionState.CONNECTED))
                .orElseGet(entry::ref);
    }

    /** The thin disks of its running machines. Empty until this connection has read them. */
    public Optional<List<ThinDisk>> thinDisks() {
        return thinDisks;
    }

    public LastBackups lastBackups() {
        return lastBackups;
    }

    public AddressBook addresses() {
        return addresses;
    }

    /** Fires when the host's state, its entry, or any machine's name or state changes. */
    public Signal changed() {
        return changed;
    }

    /** Fires after each batch of new figures. */
    public Signal sampled() {
        return sampled;
    }

    public void connect() {
        if (isOpen()) {
            host.reconnect();
        } else {
            entry.uri()
                    .ifPresentOrElse(
                            uri -> host.connect(services.endpoint(uri, isReadOnly(), config.get())),
                            () -> host.fail(new Failure(Text.verbatim(entry.problem()), "")));
        }
    }

    /** Opens a separate connection to test each step of connecting. Both callbacks run on the UI thread. */
    public CompletableFuture<Boolean> diagnose(Consumer<Diagnosis.Result> step, Runnable ended) {
        Optional<Endpoint> current = endpoint();
        boolean readOnly = isReadOnly();
        ClientConfig now = config.get();
        CompletableFuture<Boolean> walk = Diagnosis.run(
                entry.target(),
                now,
                uri -> current.filter(open -> open.uri().equals(uri))
                        .orElseGet(() -> services.endpoint(uri, readOnly, now)),
                result -> services.ui().execute(() -> step.accept(result)));
        Futures.afterwards(walk, services.ui(), ended);
        return walk;
    }

    public void disconnect() {
        host.disconnect();
    }

    /** Reads once. The future completes on the UI thread. */
    public <T> CompletableFuture<T> read(HostQuery<T> query) {
        return host.read(query).whenCompleteAsync((answer, failure) -> {}, services.ui());
    }

    /** Like {@link #read}, for data that is only displayed. It reads only while {@code wanted} is true. */
    public <T> CompletableFuture<T> preview(HostQuery<T> query, BooleanSupplier wanted) {
        return host.preview(query, wanted).whenCompleteAsync((answer, failure) -> {}, services.ui());
    }

    /** Sets which machines a table has on screen. {@code viewer} identifies the caller. */
    public void setVisibleRows(Object viewer, Set<UUID> uuids) {
        visibleRows.set(viewer, uuids);
    }

    public void setInspected(Object viewer, Set<UUID> uuids) {
        inspected.set(viewer, uuids);
    }

    void setEntry(HostEntry updated) {
        if (updated.equals(entry)) {
            return;
        }
        boolean reopen = isOpen() && updated.connection().readOnly() != isReadOnly();
        entry = updated;
        host.setName(updated.name());
        if (reopen) {
            disconnect();
            connect();
        }
        machines.notifyChanged();
        changed.fire();
    }

    void applyPreferences() {
        host.machines().setInterval(services.pollInterval());
        machines.notifyChanged();
        changed.fire();
    }

    boolean showsTitles() {
        return services.settings().settings().getValue().preferences().showTitles();
    }

    private void apply(List<Change> batch) {
        for (Change change : batch) {
            machines.apply(change);
            if (change instanceof Change.ThinDisksRead read) {
                thinDisks = Optional.of(read.disks());
            } else if (change instanceof Change.HostDescribed described) {
                info = Optional.of(described.info());
            } else if (change instanceof Change.PollOutcome outcome) {
                pollProblem = outcome.failure();
            }
        }
        recorder.learn(batch);
        if (!batch.stream()
                .allMatch(change -> change instanceof Change.Sampled
                        || change instanceof Change.ThinDisksRead
                        || change instanceof Change.BlockJobRead
                        || change instanceof Change.DomainJobRead)) {
            changed.fire();
        }
        sampled.fire();
    }

    private void show(HostState before, HostState now) {
        news.tell(before, now);
        recorder.follow(before, now);
        if (now.is(ConnectionState.CONNECTED)) {
            connections++;
            state.set(now.connection());
            sendShownMachines();
        } else {
            pollProblem = Optional.empty();
            thinDisks = Optional.empty();
            state.set(now.connection());
            machines.setAbsent(now.is(ConnectionState.LOST));
        }
        changed.fire();
    }

    private void sendShownMachines() {
        host.machines().watch(visibleRows.all(), inspected.all());
    }
}
