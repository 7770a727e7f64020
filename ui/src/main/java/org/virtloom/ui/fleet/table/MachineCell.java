package org.virtloom.ui.fleet.table;

import static java.util.Objects.requireNonNullElseGet;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TableCell;
import javafx.util.Subscription;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Series;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** A cell of the machine table. It follows its machine only while it shows it. */
final class MachineCell extends TableCell<Object, Object> {
    private record Content(@Nullable Node node, Consumer<MachineViewModel> painter) {}

    private final MachineColumn column;
    private final boolean wholeRow;
    private final Supplier<Content> maker;
    // The cells below the last machine stay empty, and need none.
    private @Nullable Content content;
    private Subscription following = Subscription.EMPTY;

    /** The only cell of a row in the narrow list. */
    MachineCell(LayoutViewModel layout) {
        column = MachineColumn.NAME;
        wholeRow = true;
        keepLayoutToItself();
        maker = () -> {
            MachineLine line = new MachineLine();
            return new Content(
                    line, machine -> line.show(machine, !layout.hasOneHost() && layout.grouping() != Grouping.HOST));
        };
    }

    MachineCell(MachineColumn column) {
        this.column = column;
        wholeRow = false;
        keepLayoutToItself();
        maker = this::contentOfColumn;
    }

    // Unmanaged, since the row sizes its cells anyway. Updating a managed cell would make the table restyle the whole
    // row.
    private void keepLayoutToItself() {
        setManaged(false);
    }

    private Content contentOfColumn() {
        return switch (column) {
            case NAME -> {
                Label label = Nodes.label("", "machine-name");
                Label name = Nodes.growing(Nodes.label("", "muted", "small-text"));
                name.setPrefWidth(0);
                yield new Content(Nodes.row(label, name), machine -> {
                    label.setText(machine.label());
                    name.setText(machine.label().equals(machine.name()) ? "" : machine.name());
                });
            }
            case STATE -> {
                StateBadge badge = new StateBadge();
                yield new Content(badge, machine -> badge.show(machine.stateText()));
            }
            case TAGS -> {
                TagChips tags = new TagChips();
                yield new Content(tags, machine -> tags.show(machine.tags()));
            }
            case CPU -> {
                Sparkline sparkline = new Sparkline();
                Label figure = Nodes.label("", "cpu-figure");
                yield new Content(Nodes.row(Nodes.growing(sparkline), figure), machine -> {
                    figure.setText(column.text(machine));
                    sparkline.show(
                            machine.domain().state().isActive()
                                    ? machine.history().latest(Series.total(Metric.CPU), Sparkline.POINTS)
                                    : List.of());
                });
            }
            case ADDRESS -> {
                Label first = Nodes.label("");
                Label more = Nodes.unshrinkable(Nodes.label("", "muted", "small-text"));
                yield new Content(Nodes.row(first, more), machine -> {
                    List<String> all = machine.addresses();
                    first.setText(all.isEmpty() ? "" : all.get(0));
                    more.setText(all.size() > 1 ? "+" + (all.size() - 1) : "");
                });
            }
            default -> new Content(null, machine -> setText(column.text(machine)));
        };
    }

    @Override
    protected void updateItem(@Nullable Object item, boolean empty) {
        super.updateItem(item, empty);
        following.unsubscribe();
        following = Subscription.EMPTY;
        if (!(item instanceof MachineViewModel machine)) {
            setText(null);
            setGraphic(item instanceof Group group && column == MachineColumn.NAME ? heading(group) : null);
            setAccessibleText(item instanceof Group group ? group.title() : null);
            return;
        }
        setGraphic(content().node);
        following = (column == MachineColumn.ADDRESS || column == MachineColumn.BACKUP
                        ? machine.host().changed()
                        : machine.changed())
                .changes()
                .subscribe(unused -> paint(machine));
        if (column.isLive() || wholeRow) {
            following = following.and(machine.sample().subscribe((before, after) -> paint(machine)));
        }
    }

    private Content content() {
        content = requireNonNullElseGet(content, maker);
        return content;
    }

    private void paint(MachineViewModel machine) {
        content().painter.accept(machine);
        setAccessibleText(wholeRow ? MachineLine.words(machine) : column.text(machine));
        pseudoClassStateChanged(
                PseudoClass.getPseudoClass("inactive"),
                machine.isStale() || !machine.domain().state().isActive());
    }

    private static Node heading(Group group) {
        return Nodes.row(
                Icons.of(group.folded() ? Feather.CHEVRON_RIGHT : Feather.CHEVRON_DOWN),
                Nodes.label(group.title(), "host-name"),
                Nodes.unshrinkable(Nodes.label(Units.number(group.size()), "muted")));
    }
}
