/** The access tokens with which a gateway UE is authorised. */
package iwf.server.tokens;
