package org.virtloom.model.setting;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** The guest's NUMA cells, among which its maximum memory and vCPUs are shared out. */
final class NumaCells {
    private NumaCells() {}

    /**
     * The only cell, if there is one. With several cells, the user must decide how they share the new {@code maximum}.
     */
    static Optional<XmlElement> only(XmlElement domain, Object maximum) throws InputException {
        List<XmlElement> cells = of(domain);
        if (cells.size() > 1) {
            throw new InputException(Text.of("edit.severalCells", maximum, cells.size()));
        }
        return cells.stream().findFirst();
    }

    /** Only a running machine's XML has an id, and its maximum cannot change until it stops. */
    static boolean maximumCanFall(XmlElement domain) {
        return domain.attribute("id").flatMap(XmlNumbers::whole).isEmpty()
                && of(domain).size() <= 1;
    }

    private static List<XmlElement> of(XmlElement domain) {
        return domain.child("cpu", "numa").map(numa -> numa.children("cell")).orElse(List.of());
    }
}
