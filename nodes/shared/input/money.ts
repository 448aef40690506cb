/** A sign or a code of any currency but the US dollar. */
export const FOREIGN_MONEY =
	/[€£¥₹₩₽₺₿]|\b(EUR|GBP|CHF|JPY|CAD|AUD|INR|CNY|KRW|BRL|SGD|BTC|ETH)\b|\b(CA?|AU?|R|HK|S|NZ)\$/i;
