package org.virtloom.model.xml;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A place below an element, such as {@code driver/@cache} or {@code perf/event[name=cmt]/@enabled}. */
public record XmlPath(String path) {
    private static final Pattern STEP = Pattern.compile("([\\w-]+)(?:\\[(\\w+)=([^]]*)])?");

    public Optional<XmlElement> element(XmlElement root) {
        Optional<XmlElement> found = Optional.of(root);
        for (MatchResult step : steps()) {
            found = found.flatMap(parent -> find(parent, step));
        }
        return found;
    }

    /** The attribute or text there; empty when it is absent. */
    public String get(XmlElement root) {
        return element(root)
                .flatMap(found -> attribute().isEmpty() ? Optional.of(found.text()) : found.attribute(attribute()))
                .orElse("");
    }

    /** Returns the element at the path, and creates it and its parents if they are missing. */
    public XmlElement ensure(XmlElement root) {
        XmlElement current = root;
        for (MatchResult step : steps()) {
            XmlElement parent = current;
            current = find(parent, step).orElseGet(() -> {
                XmlElement added = parent.add(step.group(1));
                if (step.group(2) != null) {
                    added.setAttribute(step.group(2), step.group(3));
                }
                return added;
            });
        }
        return current;
    }

    /** Sets the value. An empty value removes the attribute or element, and any parents that become empty. */
    public void set(XmlElement root, String value) {
        if (value.isEmpty()) {
            clear(root, steps());
        } else if (attribute().isEmpty()) {
            ensure(root).setText(value);
        } else {
            ensure(root).setAttribute(attribute(), value);
        }
    }

    private void clear(XmlElement parent, List<MatchResult> steps) {
        if (steps.isEmpty()) {
            parent.removeAttribute(attribute());
            return;
        }
        MatchResult step = steps.get(0);
        find(parent, step).ifPresent(child -> {
            boolean whole = steps.size() == 1 && (attribute().isEmpty() || step.group(2) != null);
            if (!whole) {
                clear(child, steps.subList(1, steps.size()));
            }
            if (whole || child.isEmpty()) {
                child.remove();
            }
        });
    }

    private static Optional<XmlElement> find(XmlElement parent, MatchResult step) {
        return parent.children(step.group(1)).stream()
                .filter(child ->
                        step.group(2) == null || child.attribute(step.group(2)).equals(Optional.of(step.group(3))))
                .findFirst();
    }

    private String attribute() {
        return path.contains("@") ? path.substring(path.indexOf('@') + 1) : "";
    }

    private List<MatchResult> steps() {
        return STEP.matcher(path.contains("@") ? path.substring(0, path.indexOf('@')) : path)
                .results()
                .toList();
    }
}
