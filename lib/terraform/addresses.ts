import { shortHash } from '../model/names';

export const DEPLOYMENT_TYPE = 'azurerm_resource_group_template_deployment';

/**
 * The name of a resource in Terraform's state: the factory's prefix and the Azure name, never the construct path.
 * Users' state depends on it, so the result for given parts must never change.
 */
export function addressOf(...parts: string[]): string {
  const plain = parts.join('_');
  const safe = plain.replace(/[^\w-]+/g, '_');
  return (/^[A-Za-z_]/.test(safe) ? '' : '_') + (safe === plain ? safe : `${safe}_${shortHash(plain)}`);
}
