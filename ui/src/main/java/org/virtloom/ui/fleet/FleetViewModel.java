package org.virtloom.ui.fleet;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.conf.ConfMessage;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.settings.SavedConnection;

/** All hosts: the default URI, saved connections, aliases, and those of the command line and the demo. */
public final class FleetViewModel {
    private static final String CONFIG_NOTICE = "libvirt.conf";

    private final HostServices services;
    private final ObservableList<HostViewModel> hosts = FXCollections.observableArrayList();
    private final Map<String, HostEntry> unsaved = new LinkedHashMap<>();
    private final Signal changed = new Signal();
    private final MovedMachines moves = new MovedMachines(this);
    private final Signal sampled = new Signal();
    private final BlockJobNews blockJobs = new BlockJobNews();
    private final DomainJobNews domainJobs = new DomainJobNews();
    private final ActivityLog activity;
    private ClientDefaults defaults;

    public FleetViewModel(HostServices services, ClientDefaults defaults, ActivityLog activity) {
        this.activity = activity;
        changed.listen(moves::update);
        this.services = services.withUi(new Deliveries(services.ui(), changed, sampled));
        this.defaults = defaults;
        reportConfig();
        services.settings().settings().subscribe((before, after) -> {
            if (!before.preferences().equals(after.preferences())) {
                hosts.forEach(HostViewModel::applyPreferences);
            }
            if (!before.connections().equals(after.connections())) {
                rebuild();
            }
        });
        rebuild();
    }

    public MovedMachines moves() {
        return moves;
    }

    public ObservableList<HostViewModel> hosts() {
        return hosts;
    }

    public Optional<HostViewModel> host(String target) {
        return hosts.stream()
                .filter(host -> host.entry().target().equals(target))
                .findFirst();
    }

    public ClientConfig config() {
        return defaults.config();
    }

    /** Fires when hosts or machines come, go or change. */
    public Signal changed() {
        return changed;
    }

    /** Fires after any host's new figures. */
    public Signal sampled() {
        return sampled;
    }

    public ActivityLog activity() {
        return activity;
    }

    public BlockJobNews blockJobs() {
        return blockJobs;
    }

    public DomainJobNews domainJobs() {
        return domainJobs;
    }

    public void setDefaults(ClientDefaults current) {
        boolean newMessages = !current.config().messages().equals(config().messages());
        defaults = current;
        if (newMessages) {
            reportConfig();
        }
        // Editing the configuration file, even by mistake, must not close a connection that is in use.
        hosts.stream()
                .filter(host -> host.isOpen()
                        && (host.entry().origin() == HostEntry.Origin.ALIAS
                                || host.entry().isDefault()))
                .map(HostViewModel::entry)
                .forEach(entry -> unsaved.put(
                        entry.target(),
                        new HostEntry(entry.connection(), HostEntry.Origin.TEMPORARY, false, entry.uri(), "")));
        rebuild();
    }

    /** The host for a URI or alias. If it is not in the list, it is added for this run. */
    public HostViewModel include(String target) {
        if (host(target).isEmpty()) {
            unsaved.put(
                    target,
                    HostEntry.of(
                            new SavedConnection(target, "", false, false),
                            HostEntry.Origin.TEMPORARY,
                            false,
                            config()));
            rebuild();
        }
        return host(target).orElseThrow();
    }

    public void save(String formerTarget, SavedConnection connection) {
        unsaved.remove(formerTarget);
        services.settings().update(settings -> settings.withConnection(formerTarget, connection));
        rebuild();
    }

    /** Changes a host's saved settings. A temporary host stays temporary. */
    public void mark(HostViewModel host, SavedConnection marks) {
        HostEntry entry = host.entry();
        if (unsaved.containsKey(entry.target())) {
            unsaved.put(entry.target(), new HostEntry(marks, entry.origin(), false, entry.uri(), entry.problem()));
            rebuild();
        } else {
            save(entry.target(), marks);
        }
    }

    public void remove(HostViewModel host) {
        String target = host.entry().target();
        if (unsaved.remove(target) == null) {
            services.settings().update(settings -> settings.withoutConnection(target));
        }
        rebuild();
    }

    public boolean hasDemo() {
        return hosts.stream().anyMatch(FleetViewModel::isDemo);
    }

    public void startDemo() {
        for (LibvirtUri uri : Simulator.demoHosts()) {
            unsaved.putIfAbsent(
                    uri.toString(),
                    HostEntry.of(
                            new SavedConnection(uri.toString(), "", false, false),
                            HostEntry.Origin.DEMO,
                            false,
                            config()));
        }
        rebuild();
        hosts.stream().filter(FleetViewModel::isDemo).forEach(HostViewModel::connect);
    }

    public void stopDemo() {
        unsaved.values().removeIf(entry -> entry.origin() == HostEntry.Origin.DEMO);
        rebuild();
    }

    private static boolean isDemo(HostViewModel host) {
        return host.entry().origin() == HostEntry.Origin.DEMO;
    }

    private void rebuild() {
        List<HostEntry> entries = new ArrayList<>(HostEntry.allOf(
                defaults, services.settings().settings().getValue().connections()));
        entries.forEach(entry -> unsaved.remove(entry.target()));
        entries.addAll(unsaved.values());
        List<HostViewModel> updated = entries.stream()
                .map(entry -> host(entry.target()).orElseGet(() -> newHost(entry)))
                .toList();
        List<HostViewModel> dropped =
                hosts.stream().filter(host -> !updated.contains(host)).toList();
        if (!updated.equals(hosts)) {
            hosts.setAll(updated);
        }
        for (int index = 0; index < entries.size(); index++) {
            updated.get(index).setEntry(entries.get(index));
        }
        dropped.forEach(HostViewModel::disconnect);
        activity.store.setDemoShown(hasDemo());
        changed.fire();
    }

    private HostViewModel newHost(HostEntry entry) {
        HostViewModel host = new HostViewModel(entry, services, this::config, blockJobs, domainJobs, activity, hosts);
        host.changed().listen(changed::fire);
        host.sampled().listen(sampled::fire);
        return host;
    }

    private void reportConfig() {
        List<ConfMessage> messages = config().messages();
        services.notices().dismiss(CONFIG_NOTICE);
        if (!messages.isEmpty()) {
            String all = messages.size() == 1
                    ? ""
                    : messages.stream().map(ConfMessage::toString).collect(Collectors.joining("\n"));
            String text = all.isEmpty()
                    ? messages.get(0).toString()
                    : Messages.get("hosts.moreMessages", messages.get(0), messages.size() - 1);
            services.notices()
                    .show(new Notices.Notice(
                            CONFIG_NOTICE,
                            config().failure().isPresent() ? Tone.BAD : Tone.WARNING,
                            text,
                            all,
                            List.of()));
        }
    }
}
