package org.virtloom.ui.host.devices;

import javafx.scene.control.TextField;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.network.NetworkFilter;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsView;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;

/** The pages of a host that are plain tables. */
public final class HostObjectViews {
    private HostObjectViews() {}

    public static Region interfaces(HostScope scope) {
        return new ItemsView<>(new HostInterfacesViewModel(scope).table(), Messages.get("resources.page.INTERFACES"));
    }

    public static Region filters(HostScope scope) {
        FiltersViewModel model = new FiltersViewModel(scope);
        ItemsViewModel<NetworkFilter> filters = model.filters();
        return new BlankView(
                filters.blank(),
                ItemsView.split(
                        new ItemsView<>(filters, Messages.get("resources.page.FILTERS")),
                        ItemsView.titled(model.bindings(), Messages.get("hostobjects.bindings")),
                        "filters",
                        0.6));
    }

    public static Region secrets(HostScope scope, Dialogs dialogs) {
        return new ItemsView<>(
                new SecretsViewModel(scope).table((label, value) -> {
                    TextField shown = Nodes.named("secret-value", Nodes.styled(new TextField(value), "mono"));
                    shown.setEditable(false);
                    shown.setPrefColumnCount(40);
                    shown.setAccessibleText(Messages.get("networks.value"));
                    dialogs.inform(Messages.get("hostobjects.valueOf", label), new VBox(shown));
                }),
                Messages.get("resources.page.SECRETS"));
    }
}
