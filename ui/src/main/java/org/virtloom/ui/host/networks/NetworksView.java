package org.virtloom.ui.host.networks;

import java.util.Optional;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.StackPane;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.ItemsView;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Nodes;

/** The Networks page: the networks, above the tabs of the selected one. */
public final class NetworksView extends StackPane {
    private final TabPane tabs = Nodes.named("network-tabs", Nodes.styled(new TabPane(), "dense"));

    public NetworksView(NetworksViewModel model) {
        NetworkEntriesViewModel entries = new NetworkEntriesViewModel(model);
        NetworkClientsViewModel clients = new NetworkClientsViewModel(model);
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        addTab(Messages.get("networks.tab.leases"), clients.leases());
        addTab(Messages.get("networks.tab.ranges"), entries.ranges());
        addTab(Messages.get("networks.tab.hosts"), entries.staticHosts());
        addTab(Messages.get("networks.tab.dns"), entries.dnsRecords());
        addTab(Messages.get("networks.tab.groups"), entries.portGroups());
        addTab(Messages.get("networks.tab.machines"), clients.machines());
        addTab(Messages.get("networks.tab.ports"), clients.ports());
        tabs.visibleProperty().bind(model.selected().map(Optional::isPresent));
        getChildren()
                .add(new BlankView(
                        model.table().blank(),
                        ItemsView.split(
                                new ItemsView<>(model.table(), Messages.get("resources.page.NETWORKS")),
                                new StackPane(tabs),
                                "networks",
                                0.36)));
    }

    private void addTab(String title, ItemsViewModel<?> table) {
        Tab tab = new Tab(title, new ItemsView<>(table, title));
        tab.setId("tab-" + table.id());
        tabs.getTabs().add(tab);
    }
}
