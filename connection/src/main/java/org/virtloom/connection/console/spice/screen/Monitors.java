package org.virtloom.connection.console.spice.screen;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.virtloom.connection.console.spice.draw.CursorChannel;
import org.virtloom.connection.console.spice.draw.DisplayChannel;
import org.virtloom.connection.console.spice.draw.Raster;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;

/** The guest's monitors and pointer, and the windows that show them. The channels of all video cards report here. */
final class Monitors {
    private final SortedMap<Integer, List<Monitor>> byCard = new TreeMap<>();
    private final Map<Integer, Optional<CursorShape>> shapes = new HashMap<>();
    private final Map<Integer, CursorPlace> places = new HashMap<>();
    private final List<MonitorView> views = new ArrayList<>();
    private boolean relative;

    synchronized void add(MonitorView view) {
        views.add(view);
        view.listener.pointerIsRelative(relative);
        refresh(view);
    }

    synchronized void remove(MonitorView view) {
        views.remove(view);
    }

    synchronized void choose(MonitorView view, int number) {
        view.wanted = number;
        refresh(view);
    }

    /** All monitors side by side, one of them in a new size. The agent switches off any that is left out. */
    synchronized List<Area> resized(MonitorView view, int width, int height) {
        List<Area> areas = new ArrayList<>();
        int left = 0;
        for (Monitor monitor : byCard.values().stream().flatMap(List::stream).toList()) {
            Area size = view.shown().equals(Optional.of(monitor)) ? new Area(0, 0, width, height) : monitor.area();
            areas.add(new Area(left, 0, size.width(), size.height()));
            left += size.width();
        }
        return areas;
    }

    synchronized void pointerIsRelative(boolean isRelative) {
        relative = isRelative;
        views.forEach(view -> view.listener.pointerIsRelative(isRelative));
    }

    DisplayChannel.Listener screenOf(int card) {
        return new DisplayChannel.Listener() {
            @Override
            public void arranged(Raster screen, SortedMap<Integer, Area> heads) {
                synchronized (Monitors.this) {
                    byCard.put(
                            card,
                            heads.entrySet().stream()
                                    .map(head -> new Monitor(card, head.getKey(), screen, head.getValue()))
                                    .toList());
                    views.forEach(Monitors.this::refresh);
                }
            }

            @Override
            public void drawn(Area area) {
                onCard(card, view -> view.repaint(area));
            }
        };
    }

    CursorChannel.Listener pointerOf(int card) {
        return new CursorChannel.Listener() {
            @Override
            public void shaped(Optional<CursorShape> shape) {
                synchronized (Monitors.this) {
                    shapes.put(card, shape);
                    onCard(card, view -> view.showPointer(shape));
                }
            }

            @Override
            public void moved(CursorPlace place) {
                synchronized (Monitors.this) {
                    places.put(card, place);
                    onCard(card, view -> view.movePointer(place));
                }
            }
        };
    }

    private synchronized void onCard(int card, Consumer<MonitorView> action) {
        for (MonitorView view : views) {
            if (view.shown().filter(monitor -> monitor.card() == card).isPresent()) {
                action.accept(view);
            }
        }
    }
    // While a window's monitor is switched off, the window shows the first monitor.
    private void refresh(MonitorView view) {
        List<Monitor> all = byCard.values().stream().flatMap(List::stream).toList();
        view.listener.monitorsChanged(all.size());
        if (!all.isEmpty()) {
            Monitor monitor = all.get(view.wanted < all.size() ? view.wanted : 0);
            view.show(monitor);
            view.showPointer(shapes.getOrDefault(monitor.card(), Optional.empty()));
            Optional.ofNullable(places.get(monitor.card())).ifPresent(view::movePointer);
        }
    }
}
