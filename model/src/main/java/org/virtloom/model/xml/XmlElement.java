package org.virtloom.model.xml;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;

/**
 * A handle on one element of a document. Changes are made in place, so all that is not touched survives.
 * Names without a namespace argument match only elements in no namespace. Not thread-safe.
 */
public final class XmlElement {
    private final Element element;

    XmlElement(Element element) {
        this.element = element;
    }

    public String name() {
        return element.getTagName();
    }

    public List<XmlElement> children() {
        List<XmlElement> children = new ArrayList<>();
        for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element child) {
                children.add(new XmlElement(child));
            }
        }
        return children;
    }

    public List<XmlElement> children(String name) {
        return children(null, name);
    }

    public List<XmlElement> children(@Nullable String namespace, String name) {
        return children().stream()
                .filter(child -> name.equals(child.element.getLocalName())
                        && Objects.equals(namespace, child.element.getNamespaceURI()))
                .toList();
    }

    /** The first element at a path of child names, such as {@code "os", "type"}. */
    public Optional<XmlElement> child(String... path) {
        Optional<XmlElement> found = Optional.of(this);
        for (String name : path) {
            found = found.flatMap(parent -> parent.children(name).stream().findFirst());
        }
        return found;
    }

    public Optional<String> attribute(String name) {
        return element.hasAttribute(name) ? Optional.of(element.getAttribute(name)) : Optional.empty();
    }

    public Optional<String> childAttribute(String child, String name) {
        return child(child).flatMap(found -> found.attribute(name));
    }

    public String text() {
        return element.getTextContent();
    }

    public Optional<String> childText(String... path) {
        return child(path).map(XmlElement::text);
    }

    /** The first child of this name, added at the end if there is none. */
    public XmlElement ensure(String name) {
        return child(name).orElseGet(() -> add(name));
    }

    public XmlElement add(String name) {
        Element added = element.getOwnerDocument().createElementNS(null, name);
        element.appendChild(added);
        return new XmlElement(added);
    }

    /** Adds a copy of an element of any document, after the last child of its name or else at the end. */
    public XmlElement addCopy(XmlElement other) {
        Element copy = (Element) element.getOwnerDocument().importNode(other.element, true);
        List<XmlElement> kin = children(other.name());
        element.insertBefore(
                copy, kin.isEmpty() ? null : kin.get(kin.size() - 1).element.getNextSibling());
        return new XmlElement(copy);
    }

    public void replaceWith(XmlElement other) {
        element.getParentNode().replaceChild(element.getOwnerDocument().importNode(other.element, true), element);
    }

    public void removeChildren(String... names) {
        Stream.of(names).flatMap(name -> children(name).stream()).forEach(XmlElement::remove);
    }

    public boolean isEmpty() {
        return !element.hasAttributes() && children().isEmpty() && text().isBlank();
    }

    /** Indented, with attributes in order, so that two documents that mean the same read the same. */
    public String toTidyXml() {
        return TidyXml.of(element);
    }

    public void setText(String text) {
        element.setTextContent(text);
    }

    public void setAttribute(String name, String value) {
        element.setAttributeNS(null, name, value);
    }

    public void removeAttribute(String name) {
        element.removeAttribute(name);
    }

    /** Removes this element with the indentation before it. */
    public void remove() {
        Node parent = element.getParentNode();
        Node before = element.getPreviousSibling();
        if (before != null
                && before.getNodeType() == Node.TEXT_NODE
                && before.getNodeValue().isBlank()) {
            parent.removeChild(before);
        }
        parent.removeChild(element);
    }

    /** An independent copy, attached to nothing. */
    public XmlElement copy() {
        return new XmlElement((Element) element.cloneNode(true));
    }

    public String toXml() {
        try {
            Transformer transformer = TransformerFactory.newDefaultInstance().newTransformer();
            transformer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
            StringWriter xml = new StringWriter();
            transformer.transform(new DOMSource(element), new StreamResult(xml));
            return xml.toString();
        } catch (TransformerException e) {
            throw new IllegalStateException("Could not write <" + name() + ">", e);
        }
    }

    public boolean isIn(@Nullable String namespace) {
        return Objects.equals(element.getNamespaceURI(), namespace);
    }

    /** The name without its prefix. */
    public String localName() {
        return element.getLocalName();
    }

    /** The attribute with this name in any namespace, for formats in which programs use different namespaces. */
    public Optional<String> localAttribute(String name) {
        NamedNodeMap all = element.getAttributes();
        return IntStream.range(0, all.getLength())
                .mapToObj(all::item)
                .filter(attribute -> name.equals(attribute.getLocalName()))
                .map(Node::getNodeValue)
                .findFirst();
    }

    /** All of them, by name. */
    public Map<String, String> attributes() {
        Map<String, String> all = new TreeMap<>();
        for (int index = 0; index < element.getAttributes().getLength(); index++) {
            all.put(
                    element.getAttributes().item(index).getNodeName(),
                    element.getAttributes().item(index).getNodeValue());
        }
        return all;
    }
}
