package org.virtloom.ui.hostpages;

import java.util.HashMap;
import java.util.Map;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.hostobjects.HostObjectViews;
import org.virtloom.ui.hostobjects.NodeDevicesView;
import org.virtloom.ui.hostobjects.NodeDevicesViewModel;
import org.virtloom.ui.networks.NetworksView;
import org.virtloom.ui.networks.NetworksViewModel;
import org.virtloom.ui.resources.HostScope;
import org.virtloom.ui.storage.StorageView;
import org.virtloom.ui.storage.StorageViewModel;
import org.virtloom.ui.summary.SummaryView;
import org.virtloom.ui.summary.SummaryViewModel;
import org.virtloom.ui.widgets.Controls;
import org.virtloom.ui.widgets.Dialogs;
import org.virtloom.ui.widgets.Icons;
import org.virtloom.ui.widgets.Nodes;
import org.virtloom.ui.widgets.Themes;

/** Shows the machines, or one page of the selected host. A page is built when it is first shown. */
public final class HostPagesView extends StackPane {
    private record Place(HostViewModel host, HostPage page) {}

    private final HostPagesViewModel model;
    private final Dialogs dialogs;
    private final Node machines;
    private final Map<Place, Node> built = new HashMap<>();

    public HostPagesView(HostPagesViewModel model, Dialogs dialogs, Node machines) {
        this.model = model;
        this.dialogs = dialogs;
        this.machines = machines;
        getChildren().add(machines);
        setMinWidth(0);
        model.page().subscribe((before, after) -> show());
        model.host().subscribe((before, after) -> show());
        model.hosts().subscribe(this::forgetRemovedHosts);
    }

    private void show() {
        HostPage page = model.page().getValue();
        Node shown = model.host()
                .getValue()
                .filter(host -> page != HostPage.MACHINES)
                .map(host -> built.computeIfAbsent(new Place(host, page), this::build))
                .orElse(machines);
        getChildren().forEach(child -> Nodes.setShown(child, child.equals(shown)));
    }

    private void forgetRemovedHosts() {
        built.entrySet()
                .removeIf(entry -> !model.hosts().contains(entry.getKey().host())
                        && getChildren().remove(entry.getValue()));
    }

    private Node build(Place place) {
        VBox page = new VBox();
        page.getStylesheets().add(Themes.stylesheet("resources"));
        getChildren().add(page);
        ObservableValue<Boolean> inView = Nodes.windowInView(page);
        HostScope scope = model.scope(
                place.host(),
                Bindings.createBooleanBinding(
                        () -> page.isVisible() && inView.getValue(), page.visibleProperty(), inView));
        Label host = Nodes.label("", "muted");
        host.setGraphic(Icons.of(Feather.SERVER));
        scope.changed()
                .changes()
                .subscribe(unused -> host.setText(
                        place.host().entry().isSimulated()
                                ? Messages.get(
                                        "detail.simulatedHost", place.host().name())
                                : place.host().name()));
        page.getChildren()
                .addAll(
                        Nodes.styled(
                                Nodes.row(
                                        Nodes.label(place.page().title(), "title-4"),
                                        host,
                                        Nodes.spacer(),
                                        Controls.iconButton(scope.reload(), Feather.ROTATE_CW)),
                                "page-heading"),
                        Nodes.growing(content(place.page(), scope)));
        return page;
    }

    private Region content(HostPage page, HostScope scope) {
        return switch (page) {
            case STORAGE -> new StorageView(StorageViewModel.of(scope));
            case NETWORKS -> new NetworksView(new NetworksViewModel(scope));
            case SUMMARY -> new SummaryView(new SummaryViewModel(scope));
            case DEVICES -> new NodeDevicesView(new NodeDevicesViewModel(scope), dialogs);
            case INTERFACES -> HostObjectViews.interfaces(scope);
            case FILTERS -> HostObjectViews.filters(scope);
            case SECRETS -> HostObjectViews.secrets(scope, dialogs);
            case MACHINES -> throw new IllegalArgumentException("the machines are no page of one host");
        };
    }
}
