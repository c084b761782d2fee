//! A member's place in the portfolio: when its turn comes, and what it has yet to show.

use crate::solve::method::{Member, Method, News, Pool, Suitability};
use crate::solve::{Read, Step, WorkerId};

pub(super) struct Seat {
    pub member: Box<dyn Member>,
    /// The name of its method.
    pub method: &'static str,
    /// Its steps in each round.
    turns: u32,
    /// The round, with a fraction, in which its next step is due. The earliest seat goes next.
    pub next_round: f64,
    pub has_ended: bool,
    /// What it has found since its point was last judged.
    news: News,
    /// `None` before its first point.
    steps_since_judgement: Option<u64>,
}

impl Seat {
    pub fn new(method: &dyn Method, worker: WorkerId) -> Option<Self> {
        let Suitability::General { turns } = method.suitability(worker);
        Some(Self {
            member: method.start(worker)?,
            method: method.name(),
            turns,
            next_round: 0.0,
            has_ended: false,
            news: News::Nothing,
            steps_since_judgement: None,
        })
    }

    pub fn is_playing(&self) -> bool {
        self.turns > 0 && !self.has_ended
    }

    /// Gives the member a step. A turn with nothing to do is used up all the same.
    pub fn advance(&mut self, pool: &Pool) -> Option<Step> {
        let turn = self.member.advance(pool);
        if turn.is_some_and(|turn| turn.step == Step::Waiting) {
            return Some(Step::Waiting);
        }
        self.next_round += 1.0 / f64::from(self.turns.max(1));
        let turn = turn?;
        self.has_ended = turn.step == Step::Ended;
        if turn.news != News::Nothing {
            self.news = turn.news;
        }
        self.steps_since_judgement = self.steps_since_judgement.map(|steps| steps + 1);
        Some(turn.step)
    }

    /// Whether its point should be judged now, where improvements are at least `interval` apart.
    pub fn is_due(&self, interval: u64) -> bool {
        match self.news {
            News::Nothing | News::ReadUnderWay => false,
            News::ReadEnded => true,
            News::Improved => {
                self.has_ended || self.steps_since_judgement.is_none_or(|steps| steps >= interval)
            }
        }
    }

    pub fn take_news(&mut self) -> News {
        self.steps_since_judgement = Some(0);
        std::mem::replace(&mut self.news, News::Nothing)
    }

    /// The point that it has found and not yet shown.
    pub fn unjudged_read(&self) -> Option<Read> {
        let point = (self.news != News::Nothing).then(|| self.member.point())??;
        Some(Read { point, method: self.method })
    }
}
