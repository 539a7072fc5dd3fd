package org.costate.xdmf;

import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UnsupportedEncodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.Limits;
import org.costate.meshfile.Lines;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of an XDMF file, with its line. Nothing outside the file is read: no DTD, entity or included XML. */
record XmlTree(Element element, String file) {
    private static final String LINE = "line";
    private static final String DEEPEST = "64";

    /** The steps and tests that writers use. A general XPath could take any time. */
    private static final Pattern SIMPLE_PATH = Pattern.compile(
            "(?!.*//.*//)(?:/{1,2}(?:\\w+|\\*)(?:\\[(?:\\d+|@\\w+ ?= ?(?:\"[^\"]*\"|'[^']*')|self::\\w+(?: or self::\\w+){0,3})])?){1,12}");

    static XmlTree parse(InputStream in, String file) throws IOException {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
            factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
            SAXParser parser = factory.newSAXParser();
            parser.setProperty("jdk.xml.maxElementDepth", DEEPEST);
            Document document = DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument();
            document.setStrictErrorChecking(false);
            parser.parse(in, new Builder(document, file));
            return new XmlTree(document.getDocumentElement(), file);
        } catch (SAXException
                | EOFException
                | ZipException
                | UnsupportedEncodingException
                | CharConversionException e) {
            int line = e instanceof SAXParseException parse ? Math.max(0, parse.getLineNumber()) : 0;
            throw new InputException(Place.of(file, line), "the file is truncated, or is not XML: " + e.getMessage());
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    String name() {
        return element.getTagName();
    }

    /** The children of one name, with those that {@code xi:include} points at. */
    List<XmlTree> children(String name) {
        List<XmlTree> children = new ArrayList<>();
        for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element child) {
                XmlTree tree = new XmlTree(child, file);
                children.addAll(tree.name().endsWith(":include") ? tree.included() : List.of(tree));
            }
        }
        return children.stream().filter(child -> child.name().equals(name)).toList();
    }

    XmlTree child(String name) {
        return children(name).stream().findFirst().orElseThrow(() -> error("<" + name() + "> has no <" + name + ">"));
    }

    /** The first of these attributes that is there, in whatever case it is written, or else the empty string. */
    String attribute(String... names) {
        NamedNodeMap all = element.getAttributes();
        for (String name : names) {
            for (int i = 0; i < all.getLength(); i++) {
                if (all.item(i).getNodeName().equalsIgnoreCase(name)) {
                    return all.item(i).getNodeValue().strip();
                }
            }
        }
        return "";
    }

    /** An attribute that is one of some words, in lower case. */
    String word(String standard, String... names) {
        String word = attribute(names).toLowerCase(Locale.ROOT);
        return word.isEmpty() ? standard : word;
    }

    String text() {
        return element.getTextContent().strip();
    }

    /** The elements at an XPath, of which there must be one at least. */
    List<XmlTree> select(String path) {
        if (path.length() > 1024 || !SIMPLE_PATH.matcher(path).matches()) {
            throw Lines.unexpected("a path such as /Xdmf/Domain/Grid[@Name=\"mesh\"]/Geometry", path, place());
        }
        try {
            NodeList found = (NodeList) XPathFactory.newDefaultInstance()
                    .newXPath()
                    .evaluate(path, element.getOwnerDocument(), XPathConstants.NODESET);
            if (found.getLength() == 0) {
                throw error("nothing in the file is at " + path);
            }
            return IntStream.range(0, found.getLength())
                    .mapToObj(i -> new XmlTree((Element) found.item(i), file))
                    .toList();
        } catch (XPathExpressionException e) {
            throw error("the path " + path + " cannot be followed: " + e.getMessage());
        }
    }

    Place place() {
        return Place.of(file, (Integer) element.getUserData(LINE));
    }

    InputException error(String reason) {
        return new InputException(place(), reason);
    }

    private List<XmlTree> included() {
        if (!attribute("href").isEmpty()) {
            throw error("XML from another file is not included: put it in this one, or name that file as the mesh");
        }
        return select(attribute("xpointer").replaceFirst("^xpointer\\((.*)\\)$", "$1"));
    }

    /** Builds the tree, since a parser of documents keeps no lines. */
    private static final class Builder extends DefaultHandler {
        private static final int BYTES_PER_ITEM = 400;

        private final Document document;
        private final String file;
        private Node current;
        private @Nullable Locator locator;
        private long bytes;

        Builder(Document document, String file) {
            this.document = document;
            this.file = file;
            this.current = document;
        }

        @Override
        public void setDocumentLocator(Locator given) {
            locator = given;
        }

        @Override
        public void startElement(String uri, String local, String name, Attributes attributes) {
            Element child = document.createElement(name);
            for (int i = 0; i < attributes.getLength(); i++) {
                child.setAttribute(attributes.getQName(i), attributes.getValue(i));
                hold(attributes.getValue(i).length());
            }
            hold(0);
            child.setUserData(LINE, locator == null ? 0 : locator.getLineNumber(), null);
            current = current.appendChild(child);
        }

        @Override
        public void endElement(String uri, String local, String name) {
            current = current.getParentNode();
        }

        @Override
        public void characters(char[] text, int start, int length) {
            hold(length);
            current.appendChild(document.createTextNode(new String(text, start, length)));
        }

        /** Text is held as it is, joined, and as numbers. */
        private void hold(int characters) {
            bytes += BYTES_PER_ITEM + 8L * characters;
            Limits.checkHeap(
                    bytes,
                    Place.of(file),
                    "the file's elements",
                    "raise the driver's memory, or save the numbers as HDF5");
        }
    }
}
