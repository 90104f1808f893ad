import { describe, expect, test } from 'vitest';
import { decide, LEVELS } from '../../server/ares/security/access.ts';
import { MAX_PROMPTS, MAX_WAITING_COMMANDS, pendingPrompts } from '../../server/ares/security/consent.ts';
import { MAX_MESSAGES_PER_STRANGER } from '../../server/ares/security/strangers.ts';
import { ALICE, AVATAR, BOB, TestUnit } from '../support/unit.ts';
import { WEARER, WornUnit } from '../support/worn-unit.ts';

const stranger = (index: number) => ({ id: `00000000-0000-4000-8000-1000000000${10 + index}`, name: `No. ${index}` });

describe('the access check', () => {
  test.each([
    ['a stranger', '', 'deny allow ask deny deny deny deny'],
    ['a guest', 'guest', 'deny allow allow deny deny deny deny'],
    ['a user', 'user', 'deny allow allow allow deny deny deny'],
    ['a manager', 'manager', 'deny allow allow allow allow deny deny'],
    ['an owner', 'owner', 'deny allow allow allow allow allow deny'],
    ['someone banned', 'ban', 'deny deny deny deny deny deny deny'],
  ])('answers for %s at each level', (_, verb, expected) => {
    const unit = new TestUnit();
    if (verb) unit.run(`security ${verb} ${ALICE.id}`);
    const answers = LEVELS.map((level) => {
      unit.run(`security chat ${level}`);
      return unit.step((loaded) => decide(loaded, ALICE.id, 'chat'));
    });
    expect(answers.join(' ')).toBe(expected);
  });

  test('an unknown rule admits nobody, and cannot be set', () => {
    const unit = new TestUnit();
    expect(unit.run('security nonesuch 1')[0]).toMatch(/no rule/);
    expect(unit.step((loaded) => decide(loaded, AVATAR, 'nonesuch'))).toBe('deny');
  });

  test.each(['7', '-1', '2.5', 'anyone'])('the level %s changes nothing', (level) => {
    const unit = new TestUnit();
    unit.run(`security chat ${level}`);
    expect(unit.json('security.rule.chat')).toBe(2);
  });

  test.each(['db delete security.rule.database', 'db set security.rule 5'])('an owner can undo "%s"', (mistake) => {
    const unit = new TestUnit();
    unit.run(mistake);
    expect(unit.run('db load security.db').join()).toContain('Access denied');
    unit.run('security database owner');
    expect(unit.run('db load security.db')).toEqual(['Loaded security.db.']);
  });

  test('timed guests and bans lapse, and audit drops them', () => {
    const unit = new TestUnit();
    unit.run('security remote consent');
    unit.run(`security guest ${ALICE.id} 60`);
    unit.run(`security ban ${BOB.id} 600`);
    expect(unit.run('echo in', { as: ALICE })).toEqual(['in']);
    unit.advance(61_000);
    expect(unit.submit('echo in', { as: ALICE }).outcomes).toEqual(['waiting']);
    unit.run('security audit');
    expect(unit.json('security.guest')).toEqual({});
    expect(Object.keys(unit.json('security.ban'))).toEqual([BOB.id]);
  });
});

describe('ranks', () => {
  test.each(['ban', 'forget', 'user'])('a manager cannot take an owner down with %s', (verb) => {
    const unit = new TestUnit();
    unit.run(`security manager ${ALICE.id}`);
    unit.run(`security owner ${BOB.id}`);
    expect(unit.submit(`security ${verb} ${BOB.id}`, { as: ALICE }).outcomes).toEqual(['refused']);
    expect(unit.json(`security.user.${BOB.id}`)).toBe(5);
  });

  test('an owner may step down, under demote-self', () => {
    const unit = new TestUnit();
    unit.run(`security owner ${ALICE.id}`);
    unit.run(`security user ${ALICE.id}`, { as: ALICE });
    expect(unit.json(`security.user.${ALICE.id}`)).toBe(3);
  });

  test('only the unit adds guests', () => {
    const unit = new TestUnit();
    unit.run(`security owner ${ALICE.id}`);
    unit.run(`security guest ${BOB.id}`, { as: ALICE });
    expect(unit.json('security.guest')).toEqual({});
  });

  test('a name that the unit has heard stands for the key, and anything else is refused', () => {
    const unit = new TestUnit();
    expect(unit.run('security user alice')[0]).toMatch(/neither/);
    unit.run(`security user ${ALICE.id.toUpperCase()}`);
    unit.run('echo hello', { as: ALICE });
    unit.run('security manager alice');
    expect(unit.run('security')).toContain(`manager: Alice Tester (${ALICE.id})`);
  });

  test('a unit whose security section is dropped gets its rules and itself back', () => {
    const unit = new TestUnit();
    unit.run('db drop security');
    expect(unit.json('security.user')).toEqual({ [AVATAR]: 5 });
    expect(unit.json('security.rule.database')).toBe(5);
  });
});

describe('running away', () => {
  function ownedAndBanned() {
    const unit = WornUnit.wear();
    unit.type(`@security owner ${ALICE.id}`, `@security ban ${BOB.id}`, '@security chat 1', '@alias runaway echo no');
    unit.run(`db set security.ban.${AVATAR} 1`, { as: ALICE });
    return unit;
  }

  test('works for a banned unit, past an alias, and keeps the rules and other bans', () => {
    const unit = ownedAndBanned();
    expect(unit.type('@echo hi').printed[0]).toMatch(/banned/);
    expect(unit.run('echo hi')[0]).toMatch(/banned/);
    expect(unit.type('@runaway').told(ALICE)).toEqual(['NS Test Unit has run away from you.']);
    expect(unit.json('security')).toMatchObject({ user: { [AVATAR]: 5 }, ban: { [BOB.id]: 1 }, rule: { chat: 1 } });
    expect(unit.json(`security.user.${ALICE.id}`)).toBeUndefined();
    expect(unit.type('@echo hi').printed).toEqual(['hi']);
  });

  test.each([
    'on',
    'boot',
    'eps',
    'runaway',
    'safeword',
    'power on',
    'security runaway',
    'security reset',
    'restraint reset',
  ])('@%s passes a ban, however it is spaced', (command) => {
    const { printed } = ownedAndBanned().type(`@${command}`);
    expect(printed.join()).not.toMatch(/You are banned/);
    expect(ownedAndBanned().type(` @  ${command.replace(' ', '   ')} `).printed).toEqual(printed);
    expect(ownedAndBanned().type(`@${command}x`).printed.join()).toMatch(/You are banned/);
  });

  test.each(['@runaway', '@safeword', '@on'])('%s is for the unit alone', (line) => {
    const unit = ownedAndBanned();
    expect(unit.run(line, { as: ALICE, shell: 'input say' })).toEqual([`Only the unit may use ${line}.`]);
  });
});

describe('consent', () => {
  function asked() {
    const unit = WornUnit.wear();
    return { unit, request: unit.hear(BOB, 1, 'teecho hi') };
  }

  test('a stranger waits, and the wearer gets a line and a dialog', () => {
    const { request } = asked();
    expect(request.told(BOB)).toEqual(["Waiting for the unit's consent."]);
    expect(request.printed).toEqual(['Bob Tester wants to run "echo hi". Answer with @security yes|trust|no|block 1']);
    expect(request.of('dialog')[0]?.buttons).toEqual(['yes 1', 'trust 1', 'no 1', 'block 1']);
  });

  test.each([
    ['yes', 'hi', 'allow', 'ask'],
    ['trust', 'hi', 'allow', 'allow'],
    ['no', 'The unit has refused your request.', 'deny', 'ask'],
    ['block', 'The unit has refused your request.', 'deny', 'deny'],
  ])('%s, an hour later, is answered and lasts as long as it should', (answer, reply, now, later) => {
    const { unit } = asked();
    const access = () => unit.step((loaded) => decide(loaded, BOB.id, 'local'));
    unit.wait(3600);
    expect(unit.type(`@security ${answer} 1`).told(BOB)).toEqual([reply]);
    expect(access()).toBe(now);
    unit.wait(31);
    expect(access()).toBe(later);
    expect(unit.step(pendingPrompts)).toEqual([]);
  });

  test('the dialog answers for the wearer alone, once', () => {
    const { unit, request } = asked();
    const channel = request.of('dialog')[0]?.channel ?? 0;
    expect(unit.hear(BOB, channel, 'trust 1').frames).toEqual([]);
    expect(unit.hear(WEARER, channel, 'yes 1').told(BOB)).toEqual(['hi']);
    expect(unit.hear(WEARER, channel, 'yes 1').frames).toEqual([]);
  });

  test('a dialog that another one covered comes back, and fits whatever is in it', () => {
    const { unit, request } = asked();
    const [second] = unit.hear({ ...ALICE, name: '🤖'.repeat(60) }, 1, `teecho ${'語'.repeat(200)}`).of('dialog');
    expect(Buffer.byteLength(second?.text ?? '')).toBeLessThanOrEqual(511);
    expect(unit.hear(WEARER, second?.channel ?? 0, 'no 2').of('dialog')).toEqual(request.of('dialog'));
  });

  test('not even an owner answers for the unit', () => {
    const { unit } = asked();
    unit.type(`@security owner ${ALICE.id}`);
    unit.run('security trust 1', { as: ALICE });
    expect(unit.step(pendingPrompts)).toHaveLength(1);
  });

  test('consent lets a guest in, but not past a higher rule', () => {
    const unit = WornUnit.wear();
    unit.hear(BOB, 1, 'teid name hacked');
    expect(unit.type('@security yes').told(BOB)[0]).toMatch(/denied/);
    expect(unit.json('id.name')).toBe('Test Unit');
  });

  test('a script stops at the line that needs consent, and goes on after it', () => {
    const unit = WornUnit.wear();
    unit.type('@security local all');
    unit.file('a.as', ['set before 1', 'say hello', 'set after 1']);
    unit.hear(BOB, 1, 'tedo a.as');
    expect([unit.json('env.before'), unit.json('env.after')]).toEqual([1, undefined]);
    expect(unit.type('@security yes bob').said()).toEqual(['hello']);
    expect(unit.json('env.after')).toBe(1);
  });

  test('requests are shown again after a login, and a ban ends them', () => {
    const { unit } = asked();
    expect(unit.login().of('dialog')).toHaveLength(1);
    unit.type(`@security ban ${BOB.id}`);
    expect(unit.step(pendingPrompts)).toEqual([]);
  });

  test('one stranger gets one prompt, a few waiting commands and a limited number of replies', () => {
    const unit = WornUnit.wear();
    const reactions = Array.from({ length: 40 }, (_, index) => unit.hear(BOB, 1, `teecho ${index}`));
    expect(reactions.flatMap((reaction) => reaction.printed)).toHaveLength(1);
    expect(reactions.flatMap((reaction) => reaction.told(BOB))).toHaveLength(MAX_MESSAGES_PER_STRANGER);
    expect(unit.type('@security yes').told(BOB)).toHaveLength(MAX_WAITING_COMMANDS);
  });

  test('a crowd gets a limited number of prompts, which one command clears', () => {
    const unit = WornUnit.wear();
    const reactions = Array.from({ length: 12 }, (_, index) => unit.hear(stranger(index), 1, 'teecho hi'));
    expect(reactions.flatMap((reaction) => reaction.of('dialog'))).toHaveLength(MAX_PROMPTS);
    expect(unit.type('@security no').printed[0]).toMatch(/Name the request/);
    unit.type('@security no all');
    expect(unit.step(pendingPrompts)).toEqual([]);
  });

  test("an object asks in its owner's name, whatever it calls itself", () => {
    const unit = WornUnit.wear();
    const object = { ...stranger(1), name: 'Alice Tester', owner: BOB.id };
    expect(unit.hear(object, 1, 'teecho hi').printed[0]).toMatch(`secondlife:///app/agent/${BOB.id}/about wants`);
    expect(unit.step(pendingPrompts)[0]?.sender.id).toBe(BOB.id);
  });
});
