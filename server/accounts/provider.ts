/** The OpenID Connect provider. It is asked only while someone signs in, and never waited for long. */
import * as oidc from 'openid-client';
import type { Logger } from 'pino';
import { Refusal, type RefusalKind } from '@/domain/basics/refusal';
import {
  claimAt,
  type Claims,
  type Identity,
  isLeftOut,
  outsideName,
  rolesIn,
  type SignOnFailure,
} from '@/domain/basics/sign-on';
import { codeOf, messageOf } from '../host/errors';
import type { ServerOptions } from '../host/options';

/** For each request. */
const TIMEOUT_S = 5;
const MAX_LOGGED = 500;

/** What ties the provider's answer to the browser that asked. */
export interface Challenge {
  state: string;
  nonce: string;
  verifier: string;
}

const FAILURES: Record<SignOnFailure, [RefusalKind, string]> = {
  'provider-down': [
    'unavailable',
    'The sign-on provider does not answer. Local accounts still work.',
  ],
  'provider-refused': ['forbidden', 'The sign-on provider refused the sign-in.'],
  'provider-mismatch': [
    'not-signed-in',
    'The provider’s answer cannot be used. Ledvogter’s log has the cause.',
  ],
  'sign-in-expired': ['bad-input', 'This sign-in is too old, or was begun elsewhere. Begin again.'],
  'no-role': ['forbidden', 'The provider gives you no role in Ledvogter.'],
  'groups-left-out': [
    'forbidden',
    'The provider left your groups out, since you have too many. It should give app roles instead.',
  ],
  'user-disabled': ['forbidden', 'An admin has disabled this user in Ledvogter.'],
  'user-not-saved': [
    'unavailable',
    'The user cannot be saved just now. Ledvogter’s log has the cause.',
  ],
};

export class SignOnRefusal extends Refusal {
  constructor(failure: SignOnFailure) {
    super(FAILURES[failure][0], failure, FAILURES[failure][1]);
  }
}

export function providerIn(options: ServerOptions): Provider | null {
  const { oidcIssuer: issuer, oidcClientId: clientId, oidcClientSecret: secret, log } = options;
  const { oidcRolesClaim: rolesClaim = 'roles', oidcRole: mapping, oidcScope: scope } = options;
  if (!issuer || !clientId || !secret) return null;
  return new Provider({ issuer, clientId, secret, rolesClaim, mapping, scope }, log);
}

interface Settings {
  issuer: string;
  clientId: string;
  secret: string;
  rolesClaim: string;
  mapping: ServerOptions['oidcRole'];
  scope: string | undefined;
}

export class Provider {
  private discovering: Promise<oidc.Configuration> | null = null;

  constructor(
    private readonly settings: Settings,
    private readonly log: Logger,
  ) {}

  /** Where to send the browser. `asksAnew` keeps the provider from answering for whoever it remembers. */
  begin(returnTo: string, asksAnew: boolean): Promise<{ url: URL; challenge: Challenge }> {
    return this.asking(async (config) => {
      const challenge = {
        state: oidc.randomState(),
        nonce: oidc.randomNonce(),
        verifier: oidc.randomPKCECodeVerifier(),
      };
      const url = oidc.buildAuthorizationUrl(config, {
        redirect_uri: returnTo,
        scope: this.scopeFor(config),
        state: challenge.state,
        nonce: challenge.nonce,
        code_challenge: await oidc.calculatePKCECodeChallenge(challenge.verifier),
        code_challenge_method: 'S256',
        ...(asksAnew && { prompt: 'login' }),
      });
      return { url, challenge };
    });
  }

  /** `returned` is the address that the browser came back to. */
  identify(returned: string, { state, nonce, verifier }: Challenge): Promise<Identity> {
    const { rolesClaim, mapping } = this.settings;
    return this.asking(async (config) => {
      const tokens = await oidc.authorizationCodeGrant(config, new URL(returned), {
        expectedState: state,
        expectedNonce: nonce,
        pkceCodeVerifier: verifier,
      });
      // Expecting a nonce makes the ID token required.
      const token = tokens.claims() as oidc.IDToken;
      let claims: Claims = token;
      const isBare = claimAt(token, rolesClaim) === undefined;
      if (isBare && config.serverMetadata().userinfo_endpoint)
        claims = {
          ...(await oidc.fetchUserInfo(config, tokens.access_token, token.sub)),
          ...token,
        };
      if (isLeftOut(claims, rolesClaim)) throw new SignOnRefusal('groups-left-out');
      const name = outsideName(claims);
      const claim = claimAt(claims, rolesClaim);
      const roles = rolesIn(claim, mapping);
      if (roles.length === 0) {
        const found = JSON.stringify(claim ?? null).slice(0, MAX_LOGGED);
        this.log.warn({ user: name, claim: rolesClaim, found }, 'Single sign-on gave no role');
      }
      return { issuer: token.iss, subject: token.sub, name, roles };
    });
  }

  /** Some providers give a claim only for the scope of its name, and refuse a scope that they lack. */
  private scopeFor(config: oidc.Configuration): string {
    const { scope, rolesClaim } = this.settings;
    const offered = ['email', rolesClaim].filter((name) =>
      config.serverMetadata().scopes_supported?.includes(name),
    );
    return [...new Set(['openid', ...(scope?.split(' ') ?? ['profile', ...offered])])].join(' ');
  }

  /** The provider is looked up each time, so that no browser is sent to one that is down. */
  private async asking<Result>(
    ask: (config: oidc.Configuration) => Promise<Result>,
  ): Promise<Result> {
    try {
      this.discovering ??= this.discover().finally(() => (this.discovering = null));
      return await ask(await this.discovering);
    } catch (error) {
      const { secret } = this.settings;
      const cause = [secret, encodeURIComponent(secret)].reduce(
        (text, hidden) => text.replaceAll(hidden, '…'),
        wordsOf(error).join(': '),
      );
      this.log.warn({ cause: cause.slice(0, MAX_LOGGED) }, 'Single sign-on failed');
      throw error instanceof SignOnRefusal ? error : new SignOnRefusal(failureOf(error));
    }
  }

  private discover(): Promise<oidc.Configuration> {
    const { issuer, clientId, secret } = this.settings;
    // The body where it may, since providers disagree on how the header is encoded.
    const authenticate: oidc.ClientAuth = (server, ...request) => {
      const mayPost = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
      (mayPost ? oidc.ClientSecretPost : oidc.ClientSecretBasic)(secret)(server, ...request);
    };
    const url = new URL(issuer);
    return oidc.discovery(url, clientId, undefined, authenticate, {
      timeout: TIMEOUT_S,
      // Plain HTTP has been refused at the start, but for loopback.
      execute: [
        oidc.enableNonRepudiationChecks,
        ...(url.protocol === 'http:' ? [oidc.allowInsecureRequests] : []),
      ],
    });
  }
}

function chainOf(error: unknown): unknown[] {
  return error instanceof Error && error.cause ? [error, ...chainOf(error.cause)] : [error];
}

/** Only the messages, since the causes also hold tokens. */
function wordsOf(error: unknown): string[] {
  return chainOf(error).flatMap((each) => {
    if (each instanceof Response) return `HTTP ${each.status}`;
    if (each instanceof oidc.ResponseBodyError || each instanceof oidc.AuthorizationResponseError)
      return [each.error, each.error_description ?? []].flat();
    return each instanceof Error ? messageOf(each) : [];
  });
}

function failureOf(error: unknown): SignOnFailure {
  const isRefusal = error instanceof oidc.AuthorizationResponseError;
  const isWorded = isRefusal || error instanceof oidc.ResponseBodyError;
  if (isWorded && ['temporarily_unavailable', 'server_error'].includes(error.error))
    return 'provider-down';
  if (isRefusal) return 'provider-refused';
  const isDown = chainOf(error).some(
    (each) =>
      // `fetch` fails with a TypeError that has no code of its own.
      (each instanceof TypeError && !codeOf(each)) ||
      (each instanceof Error && each.name === 'TimeoutError') ||
      ((each instanceof Response || each instanceof oidc.ResponseBodyError) &&
        (each.status >= 500 || each.status === 429)),
  );
  return isDown ? 'provider-down' : 'provider-mismatch';
}
