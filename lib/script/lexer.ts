import { markerEnd } from '../shared/deploy-time';
import { ScriptSyntaxError } from '../shared/syntax-error';
import { stringEnd } from './strings';
import type { Comment } from './tree';

const MAX_SCRIPT_LENGTH = 5_000_000;

export type TokenKind = 'word' | 'braced' | 'number' | 'string' | 'variable' | 'symbol' | 'end';

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly start: number;
}

export interface Lexed {
  readonly tokens: readonly Token[];
  readonly comments: readonly Comment[];
}

const SYMBOL = /<=>|===|~>|->|:=|[=!<>]=|&&|\|\||[-+*/%<>=!&|^?:.,@()[\]}]/y;
const NUMBER = /(?:0[xX][\da-fA-F]+|(?:\d+(?:\.\d+|\.(?![\w{.]))?|\.\d+)(?:[eE][+-]?\d+)?)\w*/y;
const WIDE_LETTER = /[\p{L}\p{N}\p{M}]/uy;

/** Splits `text` into tokens, whose offsets count from `base`. */
export function lex(text: string, base = 0): Lexed {
  if (text.length > MAX_SCRIPT_LENGTH) {
    throw new ScriptSyntaxError(
      `The script has ${text.length} characters and the limit is ${MAX_SCRIPT_LENGTH}; split the data flow`,
      text,
      0,
    );
  }
  return new Lexer(text, base).run();
}

class Lexer {
  private readonly tokens: Token[] = [];
  private readonly comments: Comment[] = [];
  private depth = 0;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly base: number,
  ) {}

  run(): Lexed {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (code <= 32 || (code > 127 && /\s/.test(text.charAt(this.at)))) this.at++;
      else if (text.startsWith('/*', this.at)) this.comment();
      else this.token(text.charAt(this.at));
    }
    return { tokens: this.tokens, comments: this.comments };
  }

  private token(char: string): void {
    const { text, at } = this;
    if (char === "'" || char === '"' || char === '`')
      return this.push('string', stringEnd(text, at), `This string has no closing ${char}`);
    if (char === '{')
      return this.opensBlock()
        ? this.push('symbol', at + 1)
        : this.push('braced', this.bracedEnd(at), 'This name has no closing }');
    if (isDigit(char) || (char === '.' && isDigit(text.charAt(at + 1)) && !this.followsOperand())) {
      return this.push('number', this.wordEnd(this.matchEnd(NUMBER, at)));
    }
    const wordEnd = this.wordEnd(at);
    if (wordEnd > at) return this.push('word', wordEnd);
    if (char === '$' || char === '#') return this.push('variable', this.variableEnd(), `Expected a name after ${char}`);
    if (char === '(') this.depth++;
    else if (char === ')') this.depth--;
    const end = this.matchEnd(SYMBOL, at);
    return this.push('symbol', end, end > at ? '' : `Unexpected character ${JSON.stringify(char)}`);
  }

  private push(kind: TokenKind, end: number, complaint = ''): void {
    if (end <= this.at) throw new ScriptSyntaxError(complaint, this.text, this.at);
    this.tokens.push({ kind, text: this.text.slice(this.at, end), start: this.base + this.at });
    this.at = end;
  }

  private comment(): void {
    const close = this.text.indexOf('*/', this.at + 2);
    if (close < 0) throw new ScriptSyntaxError('This comment has no closing */', this.text, this.at);
    this.comments.push({
      text: this.text.slice(this.at, close + 2),
      beforeToken: this.tokens.length,
      start: this.base + this.at,
    });
    this.at = close + 2;
  }

  /** `parameters{` opens a block. Anywhere else a brace opens a column name. */
  private opensBlock(): boolean {
    return this.depth === 0 && this.tokens.at(-1)?.kind === 'word' && this.tokens.at(-2)?.text !== '~>';
  }

  private followsOperand(): boolean {
    const last = this.tokens.at(-1);
    return last !== undefined && (last.kind !== 'symbol' || last.text === ')' || last.text === ']');
  }

  private wordEnd(from: number): number {
    let at = from;
    for (;;) {
      const code = this.text.charCodeAt(at);
      let next = -1;
      if ((code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95)
        next = at + 1;
      else if (code === 36) next = markerEnd(this.text, at);
      else if (code > 127) next = this.matchEnd(WIDE_LETTER, at);
      if (next < 0) return at;
      at = next;
    }
  }

  private bracedEnd(from: number): number {
    for (let at = from + 1; at < this.text.length; at++) {
      if (this.text[at] === '}') return at + 1;
      // No name holds the end of a step, so the brace was left open.
      if (this.text.startsWith('~>', at)) return -1;
      if (this.text[at] === '$') at = Math.max(at, markerEnd(this.text, at) - 1);
    }
    return -1;
  }

  private variableEnd(): number {
    const { text, at } = this;
    const wordEnd = this.wordEnd(at + 1);
    if (wordEnd > at + 1) return wordEnd;
    if (text.startsWith('$$', at) || text.startsWith('$#', at)) return at + 2;
    return text.startsWith('${', at) ? this.bracedEnd(at + 1) : -1;
  }

  private matchEnd(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : -1;
  }
}

function isDigit(char: string): boolean {
  return char >= '0' && char <= '9';
}
