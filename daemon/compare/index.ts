// Whether an answer means what its task means, and has proved it.
export {
  type FilledHole,
  type GoalJudgement,
  AnswerJudge,
  type Judgement,
} from './answer-result.js';
export { Comparison } from './comparison.js';
export { Meanings } from './meaning.js';
export { Task } from './task.js';
