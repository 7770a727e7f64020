package org.virtloom.ui.host.pages;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.MovedMachines;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.fleet.table.MachineTableViewModel;
import org.virtloom.ui.host.connections.HostListViewModel;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;

/** Which page of which host the main window shows. The first three pages can be about all hosts at once. */
public final class HostPagesViewModel {
    private final HostListViewModel hosts;
    private final MachineTableViewModel table;
    private final JobsViewModel jobs;
    private final Prompts prompts;
    private final ObjectProperty<HostPage> page = new SimpleObjectProperty<>(HostPage.MACHINES);

    private List<MachineViewModel> setAside = List.of();
    private boolean opening;

    public HostPagesViewModel(
            HostListViewModel hosts, MachineTableViewModel table, JobsViewModel jobs, Prompts prompts) {
        this.hosts = hosts;
        this.table = table;
        this.jobs = jobs;
        this.prompts = prompts;
        hosts.selected().subscribe((before, host) -> {
            if (!opening && (host.isEmpty() ? page.get().needsHost() : page.get() == HostPage.DASHBOARD)) {
                show(HostPage.MACHINES);
            }
        });
    }

    public ObservableValue<HostPage> page() {
        return page;
    }

    /** With all hosts selected, a page opens on the selected machine's host, or else the first that is connected. */
    public Command open(HostPage wanted) {
        return new Command(
                "page-" + Words.of(wanted),
                wanted.title(),
                hosts.changed()
                        .changes()
                        .map(unused ->
                                wanted != HostPage.MACHINES && hosts.hosts().isEmpty()
                                        ? Messages.get("resources.noHosts")
                                        : ""),
                () -> open(wanted, hostFor(wanted)));
    }

    /** No host means all hosts. */
    public void open(HostPage wanted, Optional<HostViewModel> host) {
        if (wanted != HostPage.MACHINES) {
            putSelectionAside();
        }
        // Selecting the host must not pass through the machines' page, which would bring the selection back.
        opening = true;
        hosts.select(host);
        opening = false;
        show(wanted);
    }

    private Optional<HostViewModel> hostFor(HostPage wanted) {
        if (!wanted.needsHost()) {
            return hosts.selected().getValue().filter(host -> wanted != HostPage.DASHBOARD);
        }
        return hosts.selected()
                .getValue()
                .or(() -> table.selection().get().map(MachineViewModel::host))
                .or(() ->
                        hosts.hosts().stream().min(Comparator.comparing(host -> !host.is(ConnectionState.CONNECTED))));
    }

    // The tool bar must not act on a machine that is out of sight.
    private void putSelectionAside() {
        if (page.get() == HostPage.MACHINES) {
            setAside = table.selection().all();
            table.selection().set(null);
        }
    }

    private void show(HostPage wanted) {
        boolean returning = wanted == HostPage.MACHINES && page.get() != wanted;
        page.set(wanted);
        if (returning) {
            table.select(setAside);
            setAside = List.of();
        }
    }

    ObservableValue<Optional<HostViewModel>> host() {
        return hosts.selected();
    }

    ObservableList<HostViewModel> hosts() {
        return hosts.hosts();
    }

    ObservableValue<String> hostName() {
        return hosts.changed()
                .changes()
                .map(unused -> hosts.selected()
                        .getValue()
                        .map(HostViewModel::name)
                        .orElse(Messages.get("resources.allHosts")));
    }

    MovedMachines moves() {
        return hosts.moves();
    }

    HostScope scope(HostViewModel host, ObservableValue<Boolean> showing) {
        return new HostScope(host, jobs, prompts, showing);
    }
}
