package org.virtloom.ui.host.pages;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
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
import org.virtloom.ui.host.devices.HostObjectViews;
import org.virtloom.ui.host.devices.NodeDevicesView;
import org.virtloom.ui.host.devices.NodeDevicesViewModel;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.networks.NetworksView;
import org.virtloom.ui.host.networks.NetworksViewModel;
import org.virtloom.ui.host.storage.StorageView;
import org.virtloom.ui.host.storage.StorageViewModel;
import org.virtloom.ui.host.summary.SummaryView;
import org.virtloom.ui.host.summary.SummaryViewModel;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;

/** Shows the machines, or one page of the selected host. A page is built when it is first shown. */
public final class HostPagesView extends StackPane {
    private record Place(HostViewModel host, HostPage page) {}

    private final HostPagesViewModel model;
    private final Dialogs dialogs;
    private final Node machines;
    private final BiFunction<HostPage, ObservableValue<Boolean>, Region> fleetPages;
    private final Map<HostPage, Node> builtForAll = new EnumMap<>(HostPage.class);
    private final Map<Place, Node> built = new HashMap<>();

    public HostPagesView(
            HostPagesViewModel model,
            Dialogs dialogs,
            Node machines,
            BiFunction<HostPage, ObservableValue<Boolean>, Region> fleetPages) {
        this.fleetPages = fleetPages;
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
        Node shown = page == HostPage.MACHINES || page.needsHost()
                ? model.host()
                        .getValue()
                        .filter(host -> page.needsHost())
                        .map(host -> built.computeIfAbsent(new Place(host, page), this::build))
                        .orElse(machines)
                : builtForAll.computeIfAbsent(page, this::buildForAll);
        getChildren().forEach(child -> Nodes.setShown(child, child.equals(shown)));
    }

    private void forgetRemovedHosts() {
        built.entrySet()
                .removeIf(entry -> !model.hosts().contains(entry.getKey().host())
                        && getChildren().remove(entry.getValue()));
    }

    private VBox addPage() {
        VBox page = new VBox();
        page.getStylesheets().add(Themes.stylesheet("resources"));
        getChildren().add(page);
        return page;
    }

    private static ObservableValue<Boolean> showing(VBox page) {
        ObservableValue<Boolean> inView = Nodes.windowInView(page);
        return Bindings.createBooleanBinding(
                () -> page.isVisible() && inView.getValue(), page.visibleProperty(), inView);
    }

    private Node buildForAll(HostPage which) {
        VBox page = addPage();
        ObservableValue<Boolean> showing = showing(page);

        Label host = Nodes.label("", "muted");
        host.textProperty().bind(model.hostName());
        page.getChildren()
                .addAll(
                        Nodes.styled(Nodes.row(Nodes.label(which.title(), "title-4"), host), "page-heading"),
                        Nodes.growing(fleetPages.apply(which, showing)));
        return page;
    }

    private Node build(Place place) {
        VBox page = addPage();
        HostScope scope = model.scope(place.host(), showing(page));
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
            case STORAGE -> new StorageView(StorageViewModel.of(scope, model.moves()));
            case NETWORKS -> new NetworksView(new NetworksViewModel(scope));
            case SUMMARY -> new SummaryView(new SummaryViewModel(scope));
            case DEVICES -> new NodeDevicesView(new NodeDevicesViewModel(scope), dialogs);
            case INTERFACES -> HostObjectViews.interfaces(scope);
            case FILTERS -> HostObjectViews.filters(scope);
            case SECRETS -> HostObjectViews.secrets(scope, dialogs);
            case MACHINES, DASHBOARD, BACKUPS, ACTIVITY ->
                throw new IllegalArgumentException(page + " is no page of one host");
        };
    }
}
