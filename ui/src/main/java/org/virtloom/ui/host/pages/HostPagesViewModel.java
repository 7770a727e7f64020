package org.virtloom.ui.host.pages;

import java.util.Comparator;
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
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.connections.HostListViewModel;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;

/** Which page of which host the main window shows. The first three pages can be about all hosts at once. */
public final class HostPagesViewModel {
    private final HostListViewModel hosts;
    private final Selection machines;
    private final JobsViewModel jobs;
    private final Prompts prompts;
    private final ObjectProperty<HostPage> page = new SimpleObjectProperty<>(HostPage.MACHINES);

    public HostPagesViewModel(HostListViewModel hosts, Selection machines, JobsViewModel jobs, Prompts prompts) {
        this.hosts = hosts;
        this.machines = machines;
        this.jobs = jobs;
        this.prompts = prompts;
        hosts.selected().subscribe((before, host) -> {
            if (host.isEmpty() ? page.get().needsHost() : page.get() == HostPage.OVERVIEW) {
                page.set(HostPage.MACHINES);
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
                () -> {
                    if (wanted == HostPage.OVERVIEW) {
                        hosts.select(Optional.empty());
                    } else if (wanted.needsHost()) {
                        hosts.select(hosts.selected()
                                .getValue()
                                .or(() -> machines.get().map(MachineViewModel::host))
                                .or(() -> hosts.hosts().stream()
                                        .min(Comparator.comparing(host -> !host.is(ConnectionState.CONNECTED)))));
                    }
                    if (wanted != HostPage.MACHINES) {
                        // The toolbar must not act on a machine that is out of sight.
                        machines.set(null);
                    }
                    page.set(wanted);
                });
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

    HostScope scope(HostViewModel host, ObservableValue<Boolean> showing) {
        return new HostScope(host, jobs, prompts, showing);
    }
}
