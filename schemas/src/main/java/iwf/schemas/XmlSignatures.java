package iwf.schemas;

import java.io.ByteArrayInputStream;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.OctetStreamData;
import javax.xml.crypto.URIDereferencer;
import javax.xml.crypto.URIReferenceException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.SignedInfo;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMSignContext;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import javax.xml.crypto.dsig.keyinfo.KeyInfoFactory;
import javax.xml.crypto.dsig.spec.C14NMethodParameterSpec;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * The body that signs a message's other XML bodies (TS 24.379 6.6.3, TS 33.180 9.3.5). A signature
 * covers all the octets of a body, and can name nothing else, so no part of one can be left out.
 */
public final class XmlSignatures {
  public static final String MIME_TYPE = "application/vnd.3gpp.mcptt-signed+xml";
  private static final String NAMESPACE = "urn:3gpp:ns:mcpttSignedDoc:1.0";
  private static final String CID = "cid:";
  private static final int MAX_SIGNATURES = 32;
  private static final Set<String> CANONICAL_FORMS =
      Set.of(
          CanonicalizationMethod.EXCLUSIVE,
          CanonicalizationMethod.INCLUSIVE,
          "http://www.w3.org/2006/12/xml-c14n11");

  private XmlSignatures() {}

  /** Signs bodies, which are given by their Content-IDs. */
  public static byte[] sign(Map<String, byte[]> bodies, XmlKey key) {
    XMLSignatureFactory factory = XMLSignatureFactory.getInstance();
    KeyInfoFactory names = factory.getKeyInfoFactory();
    Element root = Dom.newRoot(NAMESPACE, "signatures");
    try {
      for (String id : bodies.keySet()) {
        SignedInfo signed =
            factory.newSignedInfo(
                factory.newCanonicalizationMethod(
                    CanonicalizationMethod.EXCLUSIVE, (C14NMethodParameterSpec) null),
                factory.newSignatureMethod(SignatureMethod.HMAC_SHA256, null),
                List.of(
                    factory.newReference(
                        CID + id, factory.newDigestMethod(DigestMethod.SHA256, null))));
        var context = new DOMSignContext(key.secret, root);
        context.setURIDereferencer(among(bodies));
        factory
            .newXMLSignature(signed, names.newKeyInfo(List.of(names.newKeyName(key.name))))
            .sign(context);
      }
    } catch (GeneralSecurityException | MarshalException | XMLSignatureException e) {
      throw new IllegalStateException(e);
    }
    return Dom.write(root);
  }

  /**
   * The Content-IDs of the bodies that are signed.
   *
   * @param keys any of them may have been used
   * @throws BodyException if any signature fails, or names a body that is not there
   */
  public static Set<String> verify(
      byte[] signatures, @Nullable String charset, Map<String, byte[]> bodies, List<XmlKey> keys)
      throws BodyException {
    List<Element> all = Dom.children(Dom.parse(XmlText.decode(signatures, charset), NAMESPACE));
    Set<String> signed = new HashSet<>();
    if (all.size() > MAX_SIGNATURES) {
      throw new BodyException("there are more than " + MAX_SIGNATURES + " signatures");
    }
    for (Element one : all) {
      if (XMLSignature.XMLNS.equals(one.getNamespaceURI())) {
        verify(one, bodies, keys)
            .getReferences()
            .forEach(reference -> signed.add(contentId(reference.getURI())));
      }
    }
    return signed;
  }

  private static SignedInfo verify(Element element, Map<String, byte[]> bodies, List<XmlKey> keys)
      throws BodyException {
    try {
      for (XmlKey key : keys) {
        var context = new DOMValidateContext(key.secret, element);
        context.setProperty("org.jcp.xml.dsig.secureValidation", true);
        context.setURIDereferencer(among(bodies));
        XMLSignature signature = XMLSignatureFactory.getInstance().unmarshalXMLSignature(context);
        if (!isPlain(signature.getSignedInfo())) {
          throw new BodyException("a signature is not HMAC-SHA256 over whole bodies");
        }
        if (signature.validate(context)) {
          return signature.getSignedInfo();
        }
      }
    } catch (MarshalException | XMLSignatureException | IllegalArgumentException e) {
      throw new BodyException("a signature is malformed, or its body is missing");
    }
    throw new BodyException("a signed body was changed, or is under another key");
  }

  /** No shortened HMAC, and no transform: one could select a part of a body, or run a program. */
  private static boolean isPlain(SignedInfo signed) {
    return CANONICAL_FORMS.contains(signed.getCanonicalizationMethod().getAlgorithm())
        && signed.getSignatureMethod().getAlgorithm().equals(SignatureMethod.HMAC_SHA256)
        && signed.getSignatureMethod().getParameterSpec() == null
        && signed.getReferences().stream()
            .allMatch(
                one ->
                    one.getTransforms().isEmpty()
                        && one.getDigestMethod().getAlgorithm().equals(DigestMethod.SHA256));
  }

  /** The JDK's own would follow a reference to a file or a server. */
  private static URIDereferencer among(Map<String, byte[]> bodies) {
    return (reference, context) -> {
      byte[] body = bodies.get(contentId(reference.getURI()));
      if (body == null) {
        throw new URIReferenceException("no such body");
      }
      return new OctetStreamData(new ByteArrayInputStream(body));
    };
  }

  /** RFC 2392. Null for any other reference. */
  private static @Nullable String contentId(@Nullable String uri) {
    return uri != null && uri.regionMatches(true, 0, CID, 0, CID.length())
        ? URI.create(uri).getSchemeSpecificPart()
        : null;
  }
}
