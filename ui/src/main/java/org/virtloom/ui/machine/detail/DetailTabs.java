package org.virtloom.ui.machine.detail;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Nodes;

/** A machine's tabs. Each is built when it is first shown. */
final class DetailTabs extends StackPane {
    private static final int NARROW = 760;
    private static final int GAP = 12;

    private final TabPane tabs = Nodes.named("tabs", Nodes.styled(new TabPane(), "dense"));
    private final StackPane beside = Nodes.styled(new StackPane(), "tab-tools");
    private final Map<Tab, TabTools> withTools = new HashMap<>();
    private final Map<DetailTab, Tab> all = new EnumMap<>(DetailTab.class);
    private final DetailViewModel model;
    private final Node banners;
    private final DetailView.TabFactory factory;
    private boolean rearranging;

    /** The banners are below the tabs, so that the tabs do not move when another machine is selected. */
    DetailTabs(DetailViewModel model, DetailView.TabFactory factory, Node banners) {
        this.banners = banners;
        this.model = model;
        this.factory = factory;
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        for (DetailTab kind : DetailTab.values()) {
            Tab tab = new Tab(Messages.of("detail.tab", kind));
            tab.setId("tab-" + kind.word());
            tab.setUserData(kind);
            all.put(kind, tab);
        }
        tabs.getTabs().setAll(all.values());
        tabs.setStyle("-fx-open-tab-animation: none; -fx-close-tab-animation: none;");
        beside.setManaged(false);
        beside.setPickOnBounds(false);
        getChildren().addAll(tabs, beside);
        setMinSize(0, 0);
        model.tab().subscribe(kind -> {
            // The focus would move from a hidden tab to the next button, which the space bar would then press.
            if (tabs.isFocusWithin()) {
                tabs.requestFocus();
            }
            showTab();
            requestLayout();
        });
        tabs.getSelectionModel().selectedItemProperty().subscribe((before, tab) -> {
            if (!rearranging && tab != null) {
                model.tab().set((DetailTab) tab.getUserData());
            }
        });
        model.selection().changed().listen(this::showTab);
        widthProperty().map(width -> width.doubleValue() < NARROW).subscribe(narrow -> {
            tabs.pseudoClassStateChanged(PseudoClass.getPseudoClass("narrow"), narrow);
            // Apply CSS now, since the tools are positioned in this same layout pass, using the width of the tabs.
            tabs.applyCss();
        });
    }

    @Override
    protected void layoutChildren() {
        Tab shown = tabs.getSelectionModel().getSelectedItem();
        TabTools content = withTools.get(shown);
        boolean fits = false;
        if (content != null && tabs.lookup(".headers-region") instanceof Region headers) {
            Region tools = content.tools();
            double start = headers.prefWidth(-1) + GAP;
            fits = start + tools.prefWidth(-1) <= getWidth();
            Pane place = fits ? beside : (Pane) shown.getContent();
            if (!place.equals(tools.getParent())) {
                place.getChildren().add(0, tools);
                tools.applyCss();
            }
            beside.resizeRelocate(start, 0, getWidth() - start, headers.prefHeight(-1));
        }
        beside.setVisible(fits);
        super.layoutChildren();
    }

    // A guest that lacks the chosen tab shows its Overview, and the next guest that has it shows it again.
    private void showTab() {
        GuestKind guest = model.selection().kind();
        DetailTab shown = model.tab().get().suits(guest) ? model.tab().get() : DetailTab.OVERVIEW;
        Tab tab = requireNonNull(all.get(shown));
        rearranging = true;
        List<Tab> wanted = all.keySet().stream()
                .filter(kind -> kind.suits(guest))
                .map(all::get)
                .toList();
        for (int index = 0; index < wanted.size(); index++) {
            if (!tabs.getTabs().contains(wanted.get(index))) {
                tabs.getTabs()
                        .add(index == 0 ? 0 : tabs.getTabs().indexOf(wanted.get(index - 1)) + 1, wanted.get(index));
            }
        }
        tabs.getSelectionModel().select(tab);
        tabs.getTabs().retainAll(wanted);
        rearranging = false;
        if (tab.getContent() == null && model.selection().get().isPresent()) {
            Node content = factory.build(shown, tab.selectedProperty());
            VBox.setVgrow(content, Priority.ALWAYS);
            VBox column = new VBox(content);
            if (content instanceof TabTools tools) {
                withTools.put(tab, tools);
                column.getChildren().add(0, tools.tools());
            }
            tab.setContent(column);
        }
        if (tab.getContent() instanceof VBox column && !column.equals(banners.getParent())) {
            column.getChildren().add(column.getChildren().size() - 1, banners);
        }
    }
}
