/**
 * XML bodies to and from Java: {@link iwf.schemas.McpttInfo}, {@link
 * iwf.schemas.AffiliationDocument}, {@link iwf.schemas.AffiliationFilter} and {@link
 * iwf.schemas.ResourceList}. All are immutable and safe to share between threads.
 *
 * <p>They read any prefix, element order and encoding, and write UTF-8 in the schema's order. The
 * classes under {@code iwf.schemas.bound} are generated from the XSDs and are not for other
 * modules.
 */
package iwf.schemas;
